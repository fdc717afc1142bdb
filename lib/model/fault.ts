import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Cluster } from './cluster';
import type { Origin } from './origin';

export type Severity = 'error' | 'warning' | 'info';

/** Where on a request's way a fault lies, in the order in which the request meets them. */
export const STAGES = [
  'object',
  'front-door',
  'listener',
  'attachment',
  'rule',
  'filter',
  'backend',
] as const;

export type Stage = (typeof STAGES)[number];

/** Why a part of the configuration does not do what it says. The part stays in the model with it. */
export interface Fault {
  /** Stable and kebab-case: it becomes a finding's code. */
  code: string;
  stage: Stage;
  /** `info` is no fault on its face, but may still explain one request's failure. */
  severity: Severity;
  /** The field that an expert would blame. */
  origin: Origin;
  /** Whole sentences: what is wrong, where, and what to do. */
  message: string;
  /** Other objects that have a part in it. */
  related?: readonly Id[];
  /** A working rule that is part of the mistake, so that a fix may take its requests away. */
  displaces?: Origin;
  /** Edits that may repair it, narrowest first. Called only on demand, and not yet proved. */
  remedies?: (cluster: Cluster) => Remedy[];
}

export interface Remedy {
  /** An instruction: "Use port 80". */
  title: string;
  edits: Edit[];
  /** Sentences, where it rests on a guess that no proof can check. */
  caution?: string;
}

export function faultKey({
  code,
  origin,
  message,
}: Pick<Fault, 'code' | 'origin' | 'message'>): string {
  return `${code} ${origin.object} ${origin.field} ${message}`;
}

/** It keeps a rule out of traces, but the rule may well be served: that can't be computed. */
export function isUndecided(fault: { code?: string } | undefined): boolean {
  return fault?.code === 'parent-not-modelled';
}
