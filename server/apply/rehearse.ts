import { type Mapping, valueAt } from '@/lib/base/data';
import { KINDS } from '@/lib/engine';
import { isSameContent, shownYaml, unifiedDiff } from '@/lib/features/apply/content';
import type { Intent } from '@/lib/features/apply/intents';
import type { Action, PlannedStep } from '@/lib/features/apply/plan';
import { fieldsTaken } from '@/lib/objects/manifests/field-managers';
import { managedByWarning } from '@/lib/objects/manifests/managed-by';
import { type LiveCluster, reading } from './access';
import { type Answer, readObject, writeObject } from './objects';

/** One object's dry run. It holds real credentials, so only `shown` leaves the server. */
export interface Rehearsal {
  intent: Intent;
  live?: Mapping;
  /** What the API server would store. */
  stored?: Mapping;
  shown: PlannedStep;
}

export const CONFLICT = 409;
/** A controller that writes status between a read and a write makes a conflict that means nothing. */
export const MAX_ATTEMPTS = 4;

const BEING_DELETED =
  'It is being deleted, and waits for its finalizers. Try again once it is gone.';

export async function rehearse(cluster: LiveCluster, intents: readonly Intent[]) {
  const rehearsals: Rehearsal[] = [];
  for (const intent of intents) {
    const { live, answer } = await reading(cluster, dryRun(cluster, intent));
    rehearsals.push({ intent, live, stored: answer.object, shown: stepOf(intent, live, answer) });
  }
  return rehearsals;
}

async function dryRun({ client }: LiveCluster, intent: Intent) {
  for (let attempt = 1; ; attempt++) {
    const found = await readObject(client, intent);
    const live = found.object;
    if (found.refusal || !(live ?? intent.wanted)) return { live, answer: found };
    // The API server accepts a write to such an object, and deletes it all the same.
    if (intent.wanted && valueAt(live, ['metadata', 'deletionTimestamp']))
      return { live, answer: { ...found, object: undefined, refusal: BEING_DELETED } };
    const answer = await writeObject(client, intent, live, 'dry-run');
    if (answer.status !== CONFLICT || attempt === MAX_ATTEMPTS) return { live, answer };
  }
}

function stepOf(intent: Intent, live: Mapping | undefined, answer: Answer): PlannedStep {
  const { id, wanted, baseline } = intent;
  const { object: stored, refusal } = answer;
  const asked: Action = !wanted ? 'delete' : live ? 'update' : 'create';
  if (refusal) return { object: id, action: asked, diff: '', refusal, foreign: [], warnings: [] };
  if (isSameContent(live, stored))
    return { object: id, action: 'none', diff: '', foreign: [], warnings: [] };
  const now = shownYaml(KINDS, live);
  const diff = unifiedDiff(id, now, shownYaml(KINDS, stored));
  const warnings = [
    live && managedByWarning(live),
    diff ? undefined : 'Only a masked value changes.',
  ];
  return {
    object: id,
    action: asked,
    diff,
    changedMeanwhile: unifiedDiff(id, baseline ?? now, now) || undefined,
    foreign: live && stored ? fieldsTaken(live, stored) : [],
    warnings: [...warnings.filter((one) => one !== undefined), ...answer.warnings],
  };
}
