import { loss } from '@/lib/apis/gateway-api/migration/loss';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { hasGuessedHost, hostOf } from './admission';

export function guessedHost({ cluster }: Model, id: Id): Fault[] {
  const { kind, namespace, name } = parseId(id);
  const route = kind === 'Route' ? cluster.get(kind, namespace, name) : undefined;
  if (!route || !hasGuessedHost(route)) return [];
  const message = `${label(id)} names no host, and the domain under which the router makes one is not known. ${hostOf(route)} is written: replace it with the real name.`;
  return [loss('migration-match-approximate', { object: id, field: 'spec.host' }, message)];
}
