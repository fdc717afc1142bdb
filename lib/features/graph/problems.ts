import type { Flaw } from '@/lib/analysis/findings/flaw';
import { severityOf } from '@/lib/analysis/findings/on-parts';
import type { Marks } from './graph';

export function marksOf(flaws: readonly Flaw[]): Marks {
  return { problems: flaws.length, severity: severityOf(flaws) };
}

/** Of a node that stands for these. */
export function marksOfAll(members: readonly Marks[]): Marks {
  const problems = members.reduce((sum, member) => sum + member.problems, 0);
  return { problems, severity: severityOf(members) };
}
