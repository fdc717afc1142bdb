import { KINDS } from '@/lib/engine';
import { contentOf, isSameContent, shownYaml } from '@/lib/features/apply/content';
import type { Receipt, WriteOutcome } from '@/lib/features/apply/plan';
import { reportOn } from '@/lib/features/apply/report';
import { settle } from '@/lib/features/apply/settle';
import type { LiveCluster } from './access';
import { tryReading } from './objects';
import type { Rehearsal } from './rehearse';
import { type Done, type Entry, receiptTicket } from './tickets';

const UNANSWERED = "No answer came, and it can't be read now. It may or may not have been written.";

export function entryOf({ intent, live, stored }: Rehearsal, outcome: WriteOutcome): Entry {
  return {
    outcome,
    undo: { ...intent, wanted: live && contentOf(live), baseline: shownYaml(KINDS, stored) },
    expected: outcome.state === 'unknown' ? stored && contentOf(stored) : undefined,
  };
}

/** A receipt that is issued before the write, and so knows none of its outcomes. */
export function advanceReceipt(
  cluster: LiveCluster,
  purpose: Done['purpose'],
  rehearsals: readonly Rehearsal[],
): string {
  const written = rehearsals.flatMap((rehearsal) => {
    const { object, action } = rehearsal.shown;
    if (action === 'none') return [];
    return entryOf(rehearsal, { object, action, state: 'unknown', message: UNANSWERED });
  });
  return receiptTicket.issue(cluster, { purpose, time: Date.now(), written });
}

export function receiptOf(
  cluster: LiveCluster,
  done: Done,
  id = receiptTicket.issue(cluster, done),
): Receipt {
  const { written, ...rest } = done;
  const outcomes = written.map(({ outcome, undo }) => ({
    ...outcome,
    baseline: outcome.state === 'written' ? undo.baseline : undefined,
  }));
  return { id, context: cluster.context, ...rest, outcomes };
}

/** With each unknown outcome looked up in the cluster. */
export async function settled({ client }: LiveCluster, done: Done): Promise<Done> {
  const written = done.written.map(async (entry): Promise<Entry> => {
    const { outcome, undo, expected } = entry;
    const found = outcome.state === 'unknown' ? await tryReading(client, undo) : undefined;
    if (!found) return entry;
    const now = found.object;
    const seen = settle({ action: outcome.action, before: undo.wanted, expected }, now);
    if (seen.state === 'unknown') return { ...entry, outcome: { ...outcome, ...seen } };
    // What the API server set in the dry run is not what it set in the write.
    const baseline = isSameContent(now, expected) ? shownYaml(KINDS, now) : undo.baseline;
    return { outcome: { ...outcome, ...seen }, undo: { ...undo, baseline } };
  });
  return { ...done, written: await Promise.all(written) };
}

/** A receipt's writes, with what their controllers say by now. What it settles is in a new id. */
export async function progress(cluster: LiveCluster, id: string): Promise<Receipt | undefined> {
  const issued = receiptTicket.open(cluster, id);
  if (!issued) return undefined;
  const done = await settled(cluster, issued);
  const isNews = done.written.some(
    ({ outcome }, index) => outcome.state !== issued.written[index]?.outcome.state,
  );
  const receipt = receiptOf(cluster, done, isNews ? undefined : id);
  const model = cluster.source.store.modelWithoutOverlay();
  const outcomes = receipt.outcomes.map(async (outcome, index) => {
    const undo = done.written[index]?.undo;
    const found = undo && outcome.state === 'written' && (await tryReading(cluster.client, undo));
    return found ? { ...outcome, report: reportOn(model, outcome.action, found.object) } : outcome;
  });
  return { ...receipt, outcomes: await Promise.all(outcomes) };
}
