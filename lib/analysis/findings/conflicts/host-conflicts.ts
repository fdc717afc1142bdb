import { allOf, type Match } from '@/lib/model/match';
import type { TraceRequest } from '@/lib/model/request';
import type { Rule } from '@/lib/model/rule';
import type { Runtime } from '@/lib/model/runtime';
import { label } from '@/lib/objects/snapshot/id';
import { sampleRequests } from '@/lib/routing/walk/sample';
import type { CheckRun } from '../check-run';
import { claimInWords, type Host, takesTls, writtenAt } from '../host';
import type { Claim } from './claims';

const MAX_SAMPLES = 4;

export interface Trial {
  request: TraceRequest;
  winner?: Rule;
}

/** Where one host's claims meet: it tries suspected conflicts with real requests, and words them. */
export class HostConflicts {
  private secure?: Set<string>;
  readonly runtime: Runtime;

  constructor(
    readonly host: Host,
    readonly run: CheckRun,
  ) {
    this.runtime = run.model.runtime;
  }

  /** Requests that a claim takes, and these other parts too. */
  samples({ way, parts }: Claim, also: readonly Match[] = []): TraceRequest[] {
    const found: TraceRequest[] = [];
    const rule = { ...way.rule, match: allOf(...parts, ...also) };
    for (const request of sampleRequests(this.run.model, rule)) {
      if (found.push(request) === MAX_SAMPLES) break;
    }
    return found;
  }

  /** Who really wins those requests. */
  trials(claim: Claim, also?: readonly Match[]): Trial[] {
    if (this.run.isSpent) return [];
    return this.samples(claim, also).flatMap((request) => {
      const journey = this.run.walk(request);
      return journey ? { request, winner: journey.winner } : [];
    });
  }

  isAlsoServedWithTls(rule: Rule): boolean {
    this.secure ??= new Set(this.host.served.filter(takesTls).map((way) => writtenAt(way.rule)));
    return this.secure.has(writtenAt(rule));
  }

  words({ parts }: Claim): string {
    return claimInWords(this.host.name, { match: allOf(...parts) });
  }
}

/** `HTTPRoute shop/old`, or `its own spec.rules[0]`. */
export function nameOf(other: Rule, seenFrom: Rule): string {
  return other.route === seenFrom.route ? `its own ${other.origin.field}` : label(other.route);
}
