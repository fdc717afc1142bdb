import type { Workspace } from '@/lib/editing/design/workspace';
import type { Id } from '@/lib/objects/snapshot/id';
import { type Board, boardOf } from './board';
import { type Unshared, unsharedOf } from './dependents/unshared';
import { neighbourhood } from './neighbourhood';
import { type Problem, problemsOf } from './problems';
import { removedFields } from './removed-fields';
import { type SampleRequest, sampleRequests } from './samples';

/** All that the designer shows about one state of the draft. */
export interface Review {
  board: Board;
  /** Some of the YAML can't be read, and the board lacks it. */
  broken: boolean;
  problems: Problem[];
  samples: SampleRequest[];
  unshared: Unshared[];
  removedFields: string[];
}

export function review(whole: Workspace, shown: readonly Id[]): Review {
  const workspace = neighbourhood(whole);
  return {
    board: boardOf(workspace, shown),
    broken: workspace.errors.length > 0,
    problems: problemsOf(workspace),
    samples: sampleRequests(workspace),
    unshared: unsharedOf(workspace),
    removedFields: removedFields(workspace),
  };
}
