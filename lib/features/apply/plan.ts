/** What the browser is told about an apply. No credential can be read from it. */
import type { ImpactView } from '@/lib/analysis/impact/view';
import type { Ownership } from '@/lib/objects/manifests/field-managers';
import type { Id } from '@/lib/objects/snapshot/id';

export type Action = 'create' | 'update' | 'delete' | 'none';

/** One object, after its dry run. */
export interface PlannedStep {
  object: Id;
  action: Action;
  /** From the live object to what the API server would store, in unified format. */
  diff: string;
  /** Why it can't be written. */
  refusal?: string;
  /** What somebody else changed since it entered the draft, in unified format. */
  changedMeanwhile?: string;
  /** Fields that it changes or removes, and that others own. */
  foreign: Ownership[];
  /** Sentences. */
  warnings: string[];
}

export interface Plan {
  /** Sealed: what the server needs to carry it out. */
  id: string;
  /** Sealed: the receipt to go by if no answer to the confirmation comes. */
  receipt: string;
  purpose: 'apply' | 'revert';
  context: string;
  /** The API server's host and port. */
  server: string;
  /** In the order of writing. */
  steps: PlannedStep[];
  impact: ImpactView;
}

export interface Consent {
  /** To write over what others changed meanwhile. */
  overwrite: boolean;
  /** To take fields from other managers. */
  takeOver: boolean;
}

export function consentNeeded({ steps }: Pick<Plan, 'steps'>): Consent {
  return {
    overwrite: steps.some(({ changedMeanwhile }) => changedMeanwhile),
    takeOver: steps.some(({ foreign }) => foreign.length),
  };
}

/** Why a plan can't be carried out. The server and the dialog go by the same answer. */
export function obstacleTo(plan: Pick<Plan, 'steps'>, given: Consent): string | undefined {
  const needed = consentNeeded(plan);
  if (plan.steps.some(({ refusal }) => refusal))
    return 'The dry run failed, so nothing is written.';
  if (plan.steps.every(({ action }) => action === 'none'))
    return 'The cluster already has all this.';
  if (needed.overwrite && !given.overwrite) return 'Agree to overwrite what changed meanwhile.';
  if (needed.takeOver && !given.takeOver) return 'Agree to take over the fields that others own.';
  return undefined;
}

/** What became of one object. `unknown`: the API server gave no answer, and may have written it. */
export interface WriteOutcome {
  object: Id;
  action: Exclude<Action, 'none'>;
  state: 'written' | 'failed' | 'unknown' | 'not-tried';
  /** Why, unless it was written. */
  message?: string;
}

/** What the object's controller says of it. `silent` kinds have no status. */
export interface Report {
  state: 'waiting' | 'accepted' | 'rejected' | 'silent';
  message: string;
}

export interface Receipt {
  /** Sealed: what the server needs to follow or revert it. */
  id: string;
  purpose: Plan['purpose'];
  context: string;
  /** Milliseconds since 1970. */
  time: number;
  /** `baseline`: its masked YAML as it was written, or '' once it is deleted. */
  outcomes: (WriteOutcome & { report?: Report; baseline?: string })[];
}

export function mayBeWritten({ state }: WriteOutcome): boolean {
  return state === 'written' || state === 'unknown';
}

export function wasAllWritten({ outcomes }: Receipt): boolean {
  return outcomes.every(({ state }) => state === 'written');
}

/** Neither a failure to write anything nor half a revert may cost the way back. */
export function supersedesLast(receipt: Receipt): boolean {
  return receipt.purpose === 'apply' ? receipt.outcomes.some(mayBeWritten) : wasAllWritten(receipt);
}

/** The write that Revert undoes from this receipt's dialog: its own, or the one that it reverts in part. */
export function revertedFrom(receipt: Receipt, last: Receipt | undefined): Receipt | undefined {
  if (receipt.purpose === 'apply') return supersedesLast(receipt) ? receipt : undefined;
  return last?.purpose === 'apply' && !wasAllWritten(receipt) ? last : undefined;
}

/** The objects that it wrote, as it left them. */
export function baselinesAfter({ outcomes }: Receipt): Baselines {
  return Object.fromEntries(
    outcomes.flatMap(({ object, baseline }) =>
      baseline === undefined ? [] : [[object, baseline]],
    ),
  );
}

/** The cluster changed after the plan was shown: nothing was written, and here is the new plan. */
export type Confirmation = { receipt: Receipt } | { replanned: Plan };

/** By id: an object's masked YAML when it entered the draft, or '' if there was none. */
export type Baselines = Record<Id, string>;

/** Whether a draft can go to the cluster, as far as can be told without sending it. */
export interface Standing {
  /** Why it can't be validated. */
  cannotValidate?: string;
  /** Why it can't be applied. */
  cannotApply?: string;
  /** The draft's objects as they are now. Absent while the draft can't be read. */
  baselines?: Baselines;
}
