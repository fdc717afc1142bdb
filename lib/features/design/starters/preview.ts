import { isInputError } from '@/lib/base/errors';
import type { Workspace } from '@/lib/editing/design/workspace';
import type { StarterChoices } from '../part';
import { type Outcome, perform } from '../perform';

/** What a starter would do with these choices, or why it can't. */
export type Preview = Pick<Outcome, 'done' | 'cautions' | 'comparisons'> | { refusal: string };

export function previewStarter(
  workspace: Workspace,
  starter: string,
  choices: StarterChoices,
): Preview {
  try {
    const { done, cautions, comparisons } = perform(workspace, {
      type: 'starter',
      starter,
      choices,
    });
    return { done, cautions, comparisons };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { refusal: error.message };
  }
}
