import type { Finding } from '@/lib/routing/trace/finding';
import type { Some } from './some';

/** A note is no problem. Notes come last, so what a list leaves out is of its last item's sort. */
export function apart({
  items,
  total,
}: Some<Finding>): Record<'problems' | 'notes', Some<Finding>> {
  const notes = items.filter(({ severity }) => severity === 'info');
  const problems = items.filter(({ severity }) => severity !== 'info');
  const count = notes.length ? problems.length : total;
  return {
    problems: { items: problems, total: count },
    notes: { items: notes, total: total - count },
  };
}
