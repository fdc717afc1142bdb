import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Certificate } from '@/lib/model/front-door';
import type { Setting } from '@/lib/model/rule';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Provider } from '../static/providers';
import type { Installation } from './installation';

/** Chains and TraefikServices can multiply each other without end. */
const MAX_STEPS = 1000;

/** What is gathered while one router's references are followed. */
export class Build {
  /** Why the router is dropped, in the order found. */
  readonly faults: Fault[] = [];
  /** Faults that leave it working. */
  readonly warnings: Fault[] = [];
  readonly uses = new Set<Id>();
  readonly assumptions = new Set<string>();
  readonly settings: Setting[] = [];
  /** Those that the route loads without asking for TLS, as an Ingress does. */
  readonly certificates: Certificate[] = [];
  /** Its provider hands it on. One that is dropped only later still claims its TLS names. */
  isDeclared = true;
  private steps = 0;

  constructor(
    readonly cluster: Cluster,
    readonly installation: Installation,
    readonly provider: Provider,
    readonly route: Id,
  ) {}

  /** `by` is who refuses: the route's provider, or the server that later builds the router. */
  drop(fault: Fault, by: 'provider' | 'server'): [] {
    this.faults.push(fault);
    if (by === 'provider') this.isDeclared = false;
    return [];
  }

  /** False once too many references were followed. */
  step(): boolean {
    if (++this.steps <= MAX_STEPS) return true;
    this.assumptions.add(
      `This route leads to more than ${MAX_STEPS} Middlewares and TraefikServices. The rest are left out.`,
    );
    return false;
  }
}
