import { severityOf } from '@/lib/analysis/findings/on-parts';
import type { Fault } from '@/lib/model/fault';
import type { Marks } from './graph';

export function marksOf(faults: readonly Fault[]): Marks {
  return { problems: faults.length, severity: severityOf(faults) };
}

/** Of a node that stands for these. */
export function marksOfAll(members: readonly Marks[]): Marks {
  const problems = members.reduce((sum, member) => sum + member.problems, 0);
  return { problems, severity: severityOf(members) };
}
