import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import type { TraceRequest } from '@/lib/routing/trace/result';

/** What a check finds: a Finding without the parts that cost, such as its line and its fix. */
export interface Flaw extends Omit<Fault, 'stage'> {
  /** The compiler's own, where it is one. */
  fault?: Fault;
  /** A request that was seen to show it. */
  request?: TraceRequest;
  /** The rule that suffers. Without a `request`, a sample is made from it on demand. */
  rule?: Rule;
  /** All the rules that suffer, where `rule` is only a sample. */
  rules?: ReadonlySet<Rule>;
  /** Where that rule has several hosts: the one on which it suffers. */
  host?: string;
  /** Other objects that suffer from it. */
  affects?: readonly Id[];
  /** Listeners, or front doors, all of whose routes suffer from it. */
  blocks?: readonly string[];
  /** The source of a certificate, where only the hosts that get it are blocked. */
  certificate?: string;
  root?: RootCause;
  /** The diagnosis of its request names the same mistake, so its fix is this one's too. */
  diagnosed?: boolean;
}

/** Flaws of one code and root cause become one finding. */
export interface RootCause {
  key: string;
  /** What to blame and to say, where that differs once many objects suffer. */
  whole?: { origin: Origin; message: string };
}

export const NO_FLAWS: readonly Flaw[] = [];

/** Conflicts and risks are warnings: the proxy does as it was told. */
export function warning(flaw: Omit<Flaw, 'severity'>): Flaw {
  return { ...flaw, severity: 'warning' };
}

/** The object that a flaw lies in and those that it harms, apart from the routes that it blocks. */
export function harmedBy({ origin, affects = [], rule }: Flaw): Id[] {
  return rule ? [origin.object, rule.route, ...affects] : [origin.object, ...affects];
}
