import { Button, cn, type State, StateIcon } from '@/components/ui';
import { useChoices } from './choices';

export interface StateCount {
  state: State;
  count: number;
  words: readonly [one: string, many: string];
}

interface Props {
  /** Of its parameter in the address. */
  name: string;
  label: string;
  counts: readonly StateCount[];
  /** In a crowded bar, a narrow window shows only icons and numbers. */
  compact?: boolean;
}

/** A count for each state that occurs, and the screen shows those that are pressed. */
export function StateFilter({ name, label, counts, compact }: Props) {
  const [chosen, toggle] = useChoices(name);
  const shown = counts.filter(({ state, count }) => count || chosen.includes(state));
  return (
    <div role="group" aria-label={label} className="ml-auto flex gap-1">
      {shown.map(({ state, count, words }) => (
        <Button
          key={state}
          variant="ghost"
          aria-pressed={chosen.includes(state)}
          onClick={() => toggle(state)}
          title={words[1]}
          className="px-2 font-normal ring-line-strong aria-pressed:text-fg aria-pressed:ring"
        >
          <span aria-hidden>
            <StateIcon state={state} />
          </span>
          <span>
            <span className="font-medium text-fg tabular-nums">{count.toLocaleString('en')}</span>{' '}
            <span className={cn(compact && 'max-xl:sr-only')}>{words[count === 1 ? 0 : 1]}</span>
          </span>
        </Button>
      ))}
    </div>
  );
}
