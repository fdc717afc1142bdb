import { sharesOf } from '@/lib/apis/service/backend';
import type { Backend } from '@/lib/model/backend';
import type { Fault } from '@/lib/model/fault';
import type { Filter } from '@/lib/model/filter';
import { inside, type Origin } from '@/lib/model/origin';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { TraefikServiceRef } from '../../schemas/services';
import { since } from '../../static/version';
import type { Build } from '../build';
import { cycle, dropped } from '../reference-faults';
import { follow, meantId, objectReference, type Reference } from '../references';
import { internalBackend, refuseNestedInternal } from './internal';
import { serviceBackend } from './load-balancer';
import { withoutWeight } from './weights';

/** The Services at the leaves of one entry in a `services` list. Their shares add up to 1. */
export function backendsOf(
  build: Build,
  ref: TraefikServiceRef,
  at: Origin,
  trail: readonly Id[] = [],
  hasSiblings = false,
): Backend[] {
  if (ref.kind !== 'TraefikService') return [serviceBackend(build, ref, at, trail)];
  const reference = objectReference(build, 'TraefikService', ref, at);
  if (hasSiblings || parseId(at.object).kind === 'TraefikService')
    refuseNestedInternal(build, reference);
  return backendsBehind(build, reference, trail);
}

/** The same for a whole list, by its weights. */
export function weightedBackends(
  build: Build,
  refs: readonly TraefikServiceRef[],
  owner: Origin,
  trail: readonly Id[] = [],
): Backend[] {
  const shares = sharesOf(refs.map(({ weight = 1 }) => weight));
  const parts = refs.map((ref, n) =>
    backendsOf(build, ref, inside(owner, 'services', n), trail, refs.length > 1),
  );
  if (!shares.some(Boolean)) {
    const status = since(build.installation.version, 3) ? 503 : 500;
    return withoutWeight(parts.flat(), inside(inside(owner, 'services', 0), 'weight'), status);
  }
  return parts.flatMap((part, n) => scaled(part, shares[n] ?? 0));
}

export function scaled(backends: readonly Backend[], share: number): Backend[] {
  return backends.map((backend) => ({ ...backend, share: backend.share * share }));
}

export function backendsBehind(
  build: Build,
  reference: Reference<'TraefikService'>,
  trail: readonly Id[] = [],
): Backend[] {
  if (reference.written.endsWith('@internal')) return internalBackend(build, reference);
  if (!build.step()) return [];
  const found = follow(build, reference);
  if (!found || found === 'unknown') {
    const reason = `TraefikService ${reference.written} can't be seen, and is taken to work.`;
    const pods = found ? ({ state: 'assumed', reason } as const) : ({ state: 'none' } as const);
    const fault = found ? undefined : build.faults.at(-1);
    return [
      { origin: reference.at, target: meantId(reference), share: 1, filters: [], pods, fault },
    ];
  }
  if (trail.includes(found.id))
    return build.drop(cycle(build, reference, trail, found.id), 'server');
  return leavesOf(build, found, [...trail, found.id]).map((backend) => ({
    ...backend,
    through: [found.id, ...(backend.through ?? [])],
  }));
}

function leavesOf(build: Build, { id, body: { spec } }: ResourceOf<'TraefikService'>, trail: Id[]) {
  const at = (field: string) => ({ object: id, field: `spec.${field}` });
  const { weighted, mirroring, highestRandomWeight, failover } = spec;
  if (weighted) return weightedBackends(build, weighted.services ?? [], at('weighted'), trail);
  if (mirroring) {
    const mirrors = (mirroring.mirrors ?? []).flatMap((ref, n) =>
      mirrorsOf(build, ref, inside(at('mirroring'), 'mirrors', n), trail),
    );
    return backendsOf(build, mirroring, at('mirroring'), trail).map((backend) => ({
      ...backend,
      filters: [...mirrors, ...backend.filters],
    }));
  }
  if (highestRandomWeight)
    return weightedBackends(
      build,
      highestRandomWeight.services ?? [],
      at('highestRandomWeight'),
      trail,
    );
  if (!failover)
    return build.drop(
      invalid(build, { object: id, field: 'spec' }, 'is neither weighted nor mirroring'),
      'server',
    );
  build.assumptions.add(
    `The main service of ${label(id)} is taken to answer well, so its fallback gets nothing.`,
  );
  return [
    ...backendsOf(build, failover.service, at('failover.service'), trail),
    ...scaled(backendsOf(build, failover.fallback, at('failover.fallback'), trail), 0),
  ];
}

function mirrorsOf(
  build: Build,
  ref: TraefikServiceRef & { percent?: number },
  origin: Origin,
  trail: Id[],
) {
  const { percent = 0 } = ref;
  if (percent < 0 || percent > 100)
    build.drop(
      invalid(build, inside(origin, 'percent'), 'mirrors a percentage that is not from 0 to 100'),
      'server',
    );
  const name = `TraefikService ${parseId(origin.object).name}`;
  return backendsOf(build, ref, origin, trail).map((backend): Filter => ({
    type: 'mirror',
    backend,
    percent: percent * backend.share,
    origin,
    name,
  }));
}

function invalid({ route }: Build, origin: Origin, why: string): Fault {
  const message = `${dropped(route)}, since ${label(origin.object)} ${why}. Correct it.`;
  return { code: 'traefik-service-invalid', stage: 'backend', severity: 'error', origin, message };
}
