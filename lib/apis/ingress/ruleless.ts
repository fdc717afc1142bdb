import { compilerOf } from '@/lib/model/compiler';
import type { Fault } from '@/lib/model/fault';
import type { Fragment } from '@/lib/model/fragment';
import { NO_DOOR } from '@/lib/model/front-door';
import { hostCondition } from '@/lib/model/hostname';
import { allOf, NEVER } from '@/lib/model/match';
import { isListed } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { entriesOf, hostsIn } from './paths';

/** It runs last, and keeps in sight an Ingress of which no controller has made a rule. */
export const rulelessIngress = compilerOf('Ingress', (ingress, _, out) => {
  // Paths without rules of their own show on another object: a canary's main Ingress, or a Route.
  if (entriesOf(ingress).length && !ingress.refusals.length) return;
  const { tls, defaultBackend } = ingress.body.spec;
  const hasSnippet = Object.keys(ingress.annotations).some((key) => key.endsWith('snippet'));
  const why = hasSnippet
    ? 'it has no paths. Its snippet is not simulated, and may answer some all the same.'
    : `it has no paths${defaultBackend ? ', and its defaultBackend is not used' : ''}. Add one.`;
  const isHarmless = hasSnippet || Boolean(tls?.length || defaultBackend);
  const fault = withoutRules(ingress, 'spec.rules', why, isHarmless);
  addStandIn(ingress, fault, out, [...hostsIn(ingress).keys()]);
});

/** An object without rules may be there only for its certificate or its snippet. */
export function withoutRules(
  { id }: Resource,
  field: string,
  why: string,
  isHarmless: boolean,
): Fault {
  return {
    code: 'route-without-rules',
    stage: 'rule',
    severity: isHarmless ? 'info' : 'warning',
    origin: { object: id, field },
    message: `${label(id)} serves no request, since ${why}`,
  };
}

export function addStandIn(
  route: Resource,
  fault: Fault,
  out: Fragment,
  hosts: string[] = [],
): void {
  if (out.rules.some(isListed)) return;
  const door = out.rules[0]?.door ?? NO_DOOR;
  for (const host of hosts.length ? hosts : ['']) {
    out.rules.push({
      route: route.id,
      origin: fault.origin,
      door,
      layer: /TCP|UDP/.test(route.kind) ? 'stream' : 'http',
      match: allOf(host ? hostCondition('host', host, 'one') : undefined, NEVER),
      created: route.created,
      order: 0,
      filters: [],
      backends: [],
      fault,
    });
  }
}
