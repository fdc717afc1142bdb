import type { Mapping } from '@/lib/base/data';
import { isSameContent } from '@/lib/features/apply/content';
import type { WriteOutcome } from '@/lib/features/apply/plan';
import { settle } from '@/lib/features/apply/settle';
import type { ClusterClient } from '@/server/sources/cluster/client';
import { problemOf } from '@/server/sources/cluster/problem';
import { readObject, tryReading, writeObject } from './objects';
import { CONFLICT, MAX_ATTEMPTS, type Rehearsal } from './rehearse';

export interface Written extends Rehearsal {
  outcome: WriteOutcome;
}

type Result = Pick<WriteOutcome, 'state' | 'message'> & { stored?: Mapping };

const NOT_TRIED: Result = { state: 'not-tried', message: 'An earlier write failed.' };

/** Writes in order, and stops at the first failure. It never throws, so the account is always whole. */
export async function writeAll(client: ClusterClient, rehearsals: readonly Rehearsal[]) {
  const all: Written[] = [];
  for (const rehearsal of rehearsals) {
    const { object, action } = rehearsal.shown;
    if (action === 'none') continue;
    const isStopped = all.some(({ outcome }) => outcome.state !== 'written');
    const { stored = rehearsal.stored, ...result } = isStopped
      ? NOT_TRIED
      : await writeOne(client, rehearsal)
          .catch((error: unknown) => unanswered(client, error))
          .then((answer) => lookedUp(client, rehearsal, action, answer));
    all.push({ ...rehearsal, stored, outcome: { object, action, ...result } });
  }
  return all;
}

async function writeOne(client: ClusterClient, { intent, live }: Rehearsal): Promise<Result> {
  let current = live;
  for (let attempt = 1; ; attempt++) {
    const { status, object, refusal } = await writeObject(client, intent, current, 'write');
    if (!refusal) return { state: 'written', stored: object };
    // After a timeout the API server may still finish the write.
    if (status === 502 || status === 504) return { state: 'unknown', message: refusal };
    if (status !== CONFLICT || attempt === MAX_ATTEMPTS)
      return { state: 'failed', message: refusal };
    const found = await readObject(client, intent);
    if (found.refusal) return { state: 'failed', message: found.refusal };
    if (!isSameContent(live, found.object)) {
      return { state: 'failed', message: 'Somebody changed it just now, so it was left alone.' };
    }
    current = found.object;
  }
}

/** A write whose answer was lost may be there all the same. One that is not may still arrive. */
async function lookedUp(
  client: ClusterClient,
  { intent, live, stored }: Rehearsal,
  action: WriteOutcome['action'],
  result: Result,
): Promise<Result> {
  const found = result.state === 'unknown' && (await tryReading(client, intent));
  if (!found) return result;
  const { state } = settle({ action, before: live, expected: stored }, found.object);
  if (state !== 'written') return result;
  return { state, stored: isSameContent(found.object, stored) ? found.object : stored };
}

function unanswered(client: ClusterClient, error: unknown): Result {
  const { message } = problemOf(error, client.server);
  return { state: 'unknown', message: `${message} It may or may not have been written.` };
}
