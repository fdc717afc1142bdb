import { isInputError } from '@/lib/base/errors';
import type { Workspace } from '@/lib/editing/design/workspace';
import { attempt } from './attempt';
import { drop } from './gestures/drop';
import type { Part } from './part';

/** What one target would make of the part being carried. */
export interface Offer {
  /** `caution`: it can be written, but is not likely to work as it is. */
  verdict: 'accepts' | 'caution' | 'refuses';
  /** What would happen, or why not. */
  says: string;
}

/** Beyond this many, targets light up by their plan alone. The drop itself is always tried in full. */
const TRIED_IN_FULL = 60;

export function offersFor(workspace: Workspace, carried: Part, targets: readonly Part[]): Offer[] {
  let tried = 0;
  return targets.map((onto): Offer => {
    if (workspace.errors.length) return { verdict: 'refuses', says: 'Mend the YAML first.' };
    try {
      const plan = drop(workspace, carried, onto);
      if (++tried > TRIED_IN_FULL) return { verdict: 'accepts', says: plan.title };
      const { needs, cautions } = attempt(workspace, plan);
      if (!cautions.length) {
        const says = [plan.title, ...needs.slice(0, 1).map(({ title }) => title)].join('. ');
        return { verdict: 'accepts', says };
      }
      return { verdict: 'caution', says: `${plan.title}. ${cautions.join(' ')}` };
    } catch (error) {
      if (!isInputError(error)) throw error;
      return { verdict: 'refuses', says: error.message };
    }
  });
}
