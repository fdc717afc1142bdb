import type { Fault } from '@/lib/model/fault';
import { removing, setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { Ingress } from './paths';

/** A dash before `http:` makes two rules of one: a host without paths, and paths for every host. */
export function strayDashes({ id, body: { spec } }: Ingress): Fault[] {
  const { rules = [], defaultBackend } = spec;
  if (defaultBackend || rules.length < 2) return [];
  return rules.flatMap(({ host, http }, position): Fault | [] => {
    const next = rules[position + 1];
    if (!host || http || !next?.http || next.host) return [];
    const at = (field: string) => ({ object: id, field: `spec.rules${field}` });
    const origin = at(`[${position + 1}]`);
    const edits = [setting('', at(`[${position}].http`), next.http), removing('', origin)].flatMap(
      (step) => step.edits,
    );
    return {
      code: 'host-without-paths',
      stage: 'rule',
      severity: 'warning',
      origin,
      displaces: origin,
      message: `${label(id)} gives ${host} no paths, since the dash before http starts a second rule, which is for any host. Remove that dash.`,
      remedies: () => [{ title: `Put the paths under ${host}`, edits }],
    };
  });
}
