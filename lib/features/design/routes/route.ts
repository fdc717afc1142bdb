import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Address } from '../address';
import type { FilterBlock } from '../filters';
import type { Target, Traffic } from '../target';
import type { Syntax } from './match-parts';

/** A route object of any API, as the designer reads and changes it. */
export interface Route {
  resource: Resource;
  traffic: Traffic;
  hosts: readonly string[];
  parents: Parent[];
  rules: RouteRule[];
  /** With `replaced`, in place of the reference at that field. */
  attach(listener: Listener, replaced?: string): Edit[];
  addRule(path: string, target?: Target): Added;
  addMatch(rule: RouteRule, path: string): Added;
  addBackend(rule: RouteRule, target: Target): Added;
  addFilter(rule: RouteRule, filter: FilterBlock): Added;
  /** Makes the reference at `field` name another Service, and keeps the rest of it. */
  repoint(field: string, target: Target): Edit[];
}

export interface Added {
  edits: Edit[];
  field: string;
  /** Where the new part is an object of its own. */
  object?: Id;
}

export interface Parent {
  field: string;
  door: Id;
  /** A Listener's id. Absent: every listener of the door that admits it. */
  listener?: string;
}

export interface RouteRule {
  field: string;
  matches: Piece[];
  filters: Piece[];
  backends: RuleBackend[];
  /** The paths that it matches. */
  paths: string[];
  /** That in which Traefik reads its text. */
  syntax?: Syntax;
}

/** A match or a filter, in a few words. */
export interface Piece {
  field: string;
  text: string;
  /** The Middleware that it refers to. */
  refers?: Id;
}

export interface RuleBackend {
  field: string;
  target: Id;
  port?: number | string;
  weight: number;
}

export interface NewRoute extends Address {
  kind: string;
  namespace: string;
  name: string;
  listener: Listener;
  target?: Target;
}

/** One routing API. */
export interface RouteApi {
  /** The kinds that can attach to this listener, the usual one first. */
  kindsOn(model: Model, listener: Listener): string[];
  create(model: Model, route: NewRoute): Record<string, unknown>;
  read(model: Model, resource: Resource): Route | undefined;
}
