import { allOf, type Match } from '@/lib/model/match';
import type { Rule } from '@/lib/model/rule';
import type { Runtime } from '@/lib/model/runtime';
import { label } from '@/lib/objects/snapshot/id';
import type { TraceRequest } from '@/lib/routing/trace/result';
import { sampleRequests } from '@/lib/routing/walk/sample';
import { claimInWords, type Host, takesTls, writtenAt } from '../host';
import type { Survey } from '../survey';
import type { Claim } from './claims';

const MOST_SAMPLES = 4;

export interface Bout {
  request: TraceRequest;
  winner?: Rule;
}

/** Where one host's claims meet: it tries suspected conflicts with real requests, and words them. */
export class Ring {
  private secure?: Set<string>;
  readonly runtime: Runtime;

  constructor(
    readonly host: Host,
    readonly survey: Survey,
  ) {
    this.runtime = survey.model.runtime;
  }

  /** Requests that a claim takes, and these other parts too. */
  samples({ way, parts }: Claim, also: readonly Match[] = []): TraceRequest[] {
    const found: TraceRequest[] = [];
    const rule = { ...way.rule, match: allOf(...parts, ...also) };
    for (const request of sampleRequests(this.survey.model, rule)) {
      if (found.push(request) === MOST_SAMPLES) break;
    }
    return found;
  }

  /** Who really wins those requests. */
  bouts(claim: Claim, also?: readonly Match[]): Bout[] {
    if (this.survey.isSpent) return [];
    return this.samples(claim, also).flatMap((request) => {
      const journey = this.survey.walk(request);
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
