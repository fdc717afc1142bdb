'use client';

import type { ComponentProps, MouseEvent } from 'react';
import { usePanel } from '@/components/hooks/use-panel';
import { type Id, label, parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { cn } from './cn';
import { KindIcon } from './kind-icon';

interface Props extends Omit<ComponentProps<'a'>, 'id' | 'href'> {
  id: Id;
  /** `HTTPRoute shop/cart` rather than `shop/cart`. */
  showKind?: boolean;
  icon?: boolean;
}

/** An object's name, which opens the side panel. */
export function ObjectLink({ id, showKind, icon = true, className, children, ...rest }: Props) {
  const panel = usePanel();
  const { kind } = parseId(id);
  function open(event: MouseEvent) {
    event.stopPropagation();
    if (event.metaKey || event.ctrlKey || event.shiftKey) return;
    event.preventDefault();
    panel.open(id);
  }
  return (
    <a
      title={label(id)}
      {...rest}
      href={panel.hrefOf(id)}
      onClick={open}
      className={cn(
        'inline-flex max-w-full min-w-0 items-center gap-1.5 rounded-sm align-bottom underline-offset-2 hover:text-accent hover:underline',
        className,
      )}
    >
      {icon && <KindIcon kind={kind} />}
      <span className="truncate">
        {showKind && <span className="text-muted">{kind} </span>}
        {children ?? qualifiedName(id)}
      </span>
    </a>
  );
}
