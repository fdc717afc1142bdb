import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Remedy } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import type { Listener } from '@/lib/model/front-door';
import type { Condition } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Request } from '@/lib/routing/request/request';

/** A rule, with the object in which it is written. */
export interface Site {
  model: Model;
  rule: Rule;
  route: Resource;
}

/** A regex here must match the whole path. */
export interface WantedPath {
  kind: 'exact' | 'segments' | 'regex';
  value: string;
}

/**
 * How one API spells the changes that a diagnosis may ask for. Each gives remedies, narrowest first,
 * and may guess: a proof follows. An API leaves out what it can't express.
 */
export interface Amender {
  handles(site: Site): boolean;
  addHost?(site: Site, host: string, beside?: Condition): Remedy[];
  replaceHost?(site: Site, old: Condition, host: string): Remedy[];
  /** Of a rule that asks for two hosts at once. */
  takeEitherHost?(site: Site): Remedy[];
  addPath?(site: Site, beside: Condition, path: WantedPath): Remedy[];
  replacePath?(site: Site, old: Condition, path: WantedPath): Remedy[];
  addMethod?(site: Site, beside: Condition, method: string): Remedy[];
  /** Of a header or a query parameter. */
  replacePair?(site: Site, old: Condition, name: string, value: string): Remedy[];
  readAsRegex?(site: Site, pair: Condition): Remedy[];
  /** Serves the rule on this listener too, which may be another door's. */
  join?(site: Site, listener: Listener, request: Request): Remedy[];
  /** Hands the whole route to this listener's door. */
  moveTo?(site: Site, listener: Listener): Remedy[];
  /** Takes the rule off every listener but these. */
  keepTo?(site: Site, listeners: readonly Listener[]): Remedy[];
  /** Makes the rule's door listen for the request's port, protocol and host. */
  listenFor?(site: Site, request: Request): Remedy[];
  acceptTls?(site: Site): Remedy[];
  acceptPlain?(site: Site, listener: Listener): Remedy[];
  /** Answers the rule's plain requests with a redirect, before anything else acts on them. */
  redirectToHttps?(site: Site): Remedy[];
  certify?(site: Site, host: string): Remedy[];
  outrank?(site: Site, winner: Rule): Remedy[];
  /** Makes a rewrite pass on what follows the matched prefix. */
  keepRestOfPath?(site: Site, rewrite: Filter): Remedy[];
  redirectToUsualPort?(site: Site, redirect: Filter): Remedy[];
  /** Makes the proxy believe a load balancer that says it has ended TLS. */
  trustBalancer?(site: Site): Remedy[];
  /** Says in this controller's words what another's annotation asks for. */
  adoptAnnotation?(site: Site, key: string): Remedy[];
}

/** What is written at a field of the rule's object. */
export function written({ route }: Site, field: string): unknown {
  return valueAt(route.raw, parseField(field));
}

export function at({ route }: Site, field: string): Origin {
  return { object: route.id, field };
}

export function describeWanted({ kind, value }: WantedPath): string {
  return {
    exact: `exactly ${value}`,
    segments: `the prefix ${value}`,
    regex: `the regex ${value}`,
  }[kind];
}
