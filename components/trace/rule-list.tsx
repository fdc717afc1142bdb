import { useState } from 'react';
import { Badge, Button, cn, type Tone } from '@/components/ui';
import type { Id } from '@/lib/objects/snapshot/id';
import type { RuleResult } from '@/lib/routing/trace/result';
import { OriginLink } from './origin-link';

const RESULTS: Record<RuleResult['result'], { name: string; tone: Tone }> = {
  won: { name: 'Wins', tone: 'ok' },
  outranked: { name: 'Outranked', tone: 'neutral' },
  'no-match': { name: 'No match', tone: 'neutral' },
  elsewhere: { name: 'Elsewhere', tone: 'neutral' },
  refused: { name: 'Refused', tone: 'error' },
  unknown: { name: 'Unknown', tone: 'warning' },
};

interface Props {
  rules: readonly RuleResult[];
  more?: number;
  drafts: readonly Id[];
}

export function RuleList({ rules, more, drafts }: Props) {
  const [all, setAll] = useState(false);
  if (!rules.length && !more) return null;
  // Below the winner, a rule that does not match explains nothing.
  const winner = rules.findIndex((rule) => rule.result === 'won');
  const telling = rules.filter(
    ({ result }, index) =>
      winner < 0 || index <= winner || !['no-match', 'elsewhere'].includes(result),
  );
  const idle = rules.length - telling.length;
  const shown = all || idle < 2 ? rules : telling;
  return (
    <ol aria-label="Rules in order" className="divide-y overflow-hidden rounded-lg border">
      {shown.map(({ origin, match, result, reason }, index) => (
        <li
          key={index}
          className={cn(
            'grid grid-cols-[4.5rem_minmax(0,1fr)] gap-x-2 px-3 py-1.5',
            result === 'won' && 'bg-sunken shadow-[inset_2px_0_var(--color-ok)]',
          )}
        >
          <Badge tone={RESULTS[result].tone} className="mt-0.75 justify-self-start">
            {RESULTS[result].name}
          </Badge>
          <div>
            <div className="flex flex-wrap items-center justify-between gap-x-4">
              <code className="text-xs wrap-anywhere">{match}</code>
              <OriginLink origin={origin} draft={drafts.includes(origin.object)} />
            </div>
            <p className="text-xs wrap-anywhere text-muted">{reason}</p>
          </div>
        </li>
      ))}
      {idle >= 2 && (
        <li className="p-0.5">
          <Button
            variant="ghost"
            size="sm"
            className="w-full justify-start px-2.5"
            onClick={() => setAll(!all)}
          >
            {all ? 'Hide' : 'Show'} {idle} later rules that don&apos;t take this request
          </Button>
        </li>
      )}
      {!!more && (
        <li className="px-3 py-1.5 text-xs text-subtle">
          {more.toLocaleString('en')} more on this host can&apos;t match the path.
        </li>
      )}
    </ol>
  );
}
