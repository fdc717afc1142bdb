import type { KeyboardEvent, MouseEvent, ReactNode, SyntheticEvent } from 'react';

/** Controls for which a second press is meant: Undo, zoom, and those that toggle. */
const REPEATING = '[data-repeats], [aria-expanded], [role=checkbox], .react-flow__controls';

function swallow(event: SyntheticEvent, within: string) {
  const { target } = event;
  if (!(target instanceof Element) || !target.closest(within) || target.closest(REPEATING)) return;
  event.preventDefault();
  event.stopPropagation();
}

/**
 * Makes a double click or a held key act once. The second press would add a second rule, or remove
 * the entry that has moved into the place of the first.
 */
export function OncePerPress({ children }: { children: ReactNode }) {
  function onClick(event: MouseEvent) {
    if (event.detail > 1) swallow(event, 'button, [role=menuitem], [role=option]');
  }
  function onKeyDown(event: KeyboardEvent) {
    if (event.repeat && ['Enter', 'Delete', 'Backspace'].includes(event.key))
      swallow(event, 'button, .react-flow');
  }
  return (
    <div className="contents" onClickCapture={onClick} onKeyDownCapture={onKeyDown}>
      {children}
    </div>
  );
}
