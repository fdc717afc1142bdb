/**
 * The server keeps nothing between a plan, its confirmation and its revert, so that any replica can
 * take the next step. What that step needs has real credentials, and so goes to the browser sealed.
 */
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Mapping } from '@/lib/base/data';
import { KINDS } from '@/lib/engine';
import { type Intent, isWritable } from '@/lib/features/apply/intents';
import type { Plan, Receipt, WriteOutcome } from '@/lib/features/apply/plan';
import type { LiveCluster } from './access';
import { seal, unseal } from './seal';

/** A plan that was shown. Confirming it can write nothing else. */
export interface Pending {
  purpose: Plan['purpose'];
  intents: Intent[];
  /** Stands for the live objects as they were shown. */
  digest: string;
}

export interface Done extends Pick<Receipt, 'purpose' | 'time'> {
  written: Entry[];
}

export interface Entry {
  outcome: WriteOutcome;
  /** Makes the object what it was before. */
  undo: Intent;
  /** While the outcome is unknown: what the object is if it was written. */
  expected?: Mapping;
}

const mapping = z.record(z.string(), z.unknown());
// A team's viewer knows their own token, and so could seal a ticket of their own making.
const intent = z
  .object({
    id: z.string(),
    group: z.string(),
    version: z.string(),
    plural: z.string(),
    wanted: mapping.optional(),
    baseline: z.string().optional(),
  })
  .refine((intent) => isWritable(KINDS, intent));
const purpose = z.enum(['apply', 'revert']);
const outcome = z.object({
  object: z.string(),
  action: z.enum(['create', 'update', 'delete']),
  state: z.enum(['written', 'failed', 'unknown', 'not-tried']),
  message: z.string().optional(),
});

declare global {
  var routescopeSecret: string | undefined;
}

/** Replicas share nothing but the viewer's token. A lone server has a secret of its own. */
function secretOf({ source, client, context }: LiveCluster): string {
  const own = (globalThis.routescopeSecret ??= randomBytes(32).toString('hex'));
  return source.viewerToken ?? JSON.stringify([own, context, client.server]);
}

function ticket<Content>(use: string, schema: z.ZodType<Content>) {
  return {
    issue: (cluster: LiveCluster, content: Content) => seal(content, secretOf(cluster), use),
    open: (cluster: LiveCluster, text: string) =>
      schema.safeParse(unseal(text, secretOf(cluster), use)).data,
  };
}

export const planTicket = ticket<Pending>(
  'plan 1',
  z.object({ purpose, intents: z.array(intent), digest: z.string() }),
);

export const receiptTicket = ticket<Done>(
  'receipt 1',
  z.object({
    purpose,
    time: z.number(),
    written: z.array(z.object({ outcome, undo: intent, expected: mapping.optional() })),
  }),
);
