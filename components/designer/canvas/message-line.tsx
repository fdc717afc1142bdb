import { ChevronDown, ChevronUp, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import { cn, IconButton, StateIcon } from '@/components/ui';
import { type Message, useDesigner } from '../state/designer';
import { BeforeAfter } from '../toolbar/before-after';

const SHOWN_MS = 5000;

/** Says what the last gesture did. A refusal, a caution or a starter's trace stays until the next one. */
export function MessageLine() {
  const { message, say } = useDesigner();
  // A narrow window has a low canvas, which the trace would cover.
  const [unfolded, unfold] = useState<Message>();
  const isUnfolded = unfolded === message;
  useEffect(() => {
    if (message?.state !== 'ok' || message.comparison) return;
    const timer = setTimeout(() => say(undefined), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [message, say]);
  return (
    <div
      role="status"
      aria-label="Last change"
      className="pointer-events-none absolute right-52 bottom-px left-2 flex"
    >
      {message && (
        <div
          className={cn(
            'flex items-start gap-2 rounded-lg border bg-raised pl-2.5 text-xs shadow-lg',
            message.state === 'warning' && 'border-warning',
          )}
        >
          <StateIcon state={message.state} className="mt-1.75" />
          <div className="min-w-0 py-1.25">
            <p className="line-clamp-6 wrap-anywhere">{message.text}</p>
            {message.comparison && (
              <div className={cn('mt-1.5 border-t pt-1.5 pb-0.5', !isUnfolded && 'max-xl:hidden')}>
                <BeforeAfter comparison={message.comparison} />
              </div>
            )}
          </div>
          {message.comparison && (
            <IconButton
              size="sm"
              icon={isUnfolded ? ChevronDown : ChevronUp}
              label="Before and after"
              aria-expanded={isUnfolded}
              onClick={() => unfold(isUnfolded ? undefined : message)}
              className="pointer-events-auto -mr-2 xl:hidden"
            />
          )}
          <IconButton
            size="sm"
            icon={X}
            label="Dismiss"
            onClick={() => say(undefined)}
            className="pointer-events-auto"
          />
        </div>
      )}
    </div>
  );
}
