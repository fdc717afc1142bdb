import { unique } from '@/lib/base/collections/group';
import { listed } from '@/lib/base/text/sentence';
import { type Plan, refuse } from '@/lib/editing/design/plan';
import { referencesTo } from '@/lib/editing/design/references';
import {
  after,
  editableYamlOf,
  isNew,
  openWorkspace,
  type Workspace,
} from '@/lib/editing/design/workspace';
import type { Remedy } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { applyEdits } from '@/lib/objects/manifests/apply-edits';
import { type Id, label } from '@/lib/objects/snapshot/id';
import { objectsOf } from '@/lib/objects/snapshot/snapshot';
import { attempt } from './attempt';
import { fixesFor } from './fixes';
import { drop } from './gestures/drop';
import { remove } from './gestures/links';
import { rename } from './gestures/rename';
import { mergeIntoDraft } from './merge';
import { withCommentsMoved } from './moved-comments';
import type { Gesture } from './part';
import { faultsOfDraft, isGrant } from './remedies';
import type { Comparison } from './starters/proof';
import { start } from './starters/start';

export interface Outcome {
  /** The draft afterwards. */
  text: string;
  /** What was done, for the user to read. */
  done: string[];
  /** Why it may not work all the same, in sentences. */
  cautions: string[];
  /** The requests that a starter was meant to change, and to leave. */
  comparisons?: Comparison[];
  select?: Origin;
  show?: Id;
}

/** Carries a gesture out on a draft. Throws an InputError with the reason where it can't be. */
export function perform(workspace: Workspace, gesture: Gesture): Outcome {
  if (gesture.type === 'open') return open(workspace, gesture.object);
  const [error] = workspace.errors;
  if (error) refuse(`Mend the YAML first. Line ${error.line}: ${error.message}`);

  const outcome: Outcome = { text: workspace.text, done: [], cautions: [] };
  const draft = {
    workspace,
    carryOut(plan: Plan) {
      const next = carryOut(draft.workspace, plan);
      draft.workspace = next.workspace;
      outcome.done.push(plan.done, ...next.done);
      outcome.cautions = unique([...outcome.cautions, ...next.cautions]);
      outcome.select = plan.select ?? outcome.select;
      outcome.show = plan.show;
    },
  };
  if (gesture.type === 'starter') {
    const { comparisons, cautions } = start(draft, gesture.starter, gesture.choices);
    outcome.comparisons = comparisons;
    outcome.cautions.push(...cautions);
  } else draft.carryOut(planFor(workspace, gesture));
  return { ...outcome, text: withoutOrphans(workspace, draft.workspace) };
}

function planFor(
  workspace: Workspace,
  gesture: Exclude<Gesture, { type: 'open' | 'starter' }>,
): Plan {
  switch (gesture.type) {
    case 'drop':
      return drop(workspace, gesture.carried, gesture.onto);
    case 'remove':
      return remove(workspace.model, gesture);
    case 'rename':
      return rename(workspace, gesture.object, gesture);
    case 'remedy':
      return remedy(workspace, gesture);
  }
}

/** One grant may serve several references, so each is asked for again once the last is in place. */
function carryOut(
  workspace: Workspace,
  plan: Plan,
): Pick<Outcome, 'done' | 'cautions'> & { workspace: Workspace } {
  if (plan.discard) return { ...discard(workspace, plan.discard), cautions: [] };
  const met: Remedy[] = [];
  let { edits } = plan;
  let { needs, cautions } = attempt(workspace, plan);
  for (
    let [need] = needs;
    need && !met.some(({ title }) => title === need?.title);
    [need] = needs
  ) {
    met.push(need);
    edits = [...edits, ...need.edits];
    ({ needs, cautions } = attempt(workspace, { ...plan, edits }));
  }
  const done = met.map((need) =>
    isGrant(need) ? 'Added the ReferenceGrant that it needs' : 'Made the listener admit it',
  );
  const next = after(workspace, edits);
  return {
    workspace: plan.moves ? withCommentsMoved(workspace, next, plan.moves) : next,
    done: unique(done),
    cautions,
  };
}

/** A Middleware that only the draft had takes the references to it along. */
function discard(workspace: Workspace, object: Id): { workspace: Workspace; done: string[] } {
  let rest = openWorkspace(workspace.base, without(workspace, workspace.text, object));
  const isGone = object.startsWith('Middleware/') && isNew(workspace, object);
  const references = () => (isGone ? referencesTo(rest.base, rest.drafted, object) : []);
  const users = unique(references().map(({ from }) => label(from.id)));
  // One at a time, since each removal moves the entries after it.
  for (let left = references().length; left > 0; left--)
    rest = after(rest, references()[0]?.remove() ?? []);
  return { workspace: rest, done: users.length ? [`Removed it from ${listed(users)}`] : [] };
}

function without({ base }: Workspace, text: string, object: Id): string {
  return applyEdits(text, [{ type: 'delete', object }], objectsOf(base.snapshot.kinds));
}

/** A grant or Middleware that the draft made for a reference goes when that reference does. */
function withoutOrphans(before: Workspace, now: Workspace): string {
  const isUsed = ({ model }: Workspace, id: Id) => model.rulesUsing(id).length > 0;
  return now.drafted
    .filter(({ kind }) => kind === 'ReferenceGrant' || kind === 'Middleware')
    .filter(({ id }) => isNew(now, id) && isUsed(before, id) && !isUsed(now, id))
    .filter(({ source }) => !source?.text?.includes('#'))
    .reduce((text, { id }) => without(now, text, id), now.text);
}

function open({ text, drafted, model }: Workspace, object: Id): Outcome {
  const select = { object, field: '' };
  if (drafted.some(({ id }) => id === object)) return { text, done: [], cautions: [], select };
  const resource = model.snapshot.get(object) ?? refuse(`${label(object)} is not in this source.`);
  if (resource.kind === 'Secret')
    refuse("A Secret's values are never read, so it can't be edited here.");
  return {
    text: mergeIntoDraft(model.snapshot.kinds, text, editableYamlOf(resource)),
    done: [`Copied ${label(object)} into the draft`],
    cautions: [],
    select,
  };
}

function remedy(workspace: Workspace, { object, field, title }: Origin & { title: string }): Plan {
  const found = faultsOfDraft(workspace)
    .filter(({ origin }) => origin.object === object && origin.field === field)
    .flatMap((fault) => fixesFor(workspace, fault))
    .find((each) => each.title === title);
  if (!found) refuse('That problem is gone.');
  return { done: `Put the fix “${title}” into the draft`, ...found };
}
