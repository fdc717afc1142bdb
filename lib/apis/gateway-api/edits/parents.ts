import { secretsFor } from '@/lib/apis/certificates/secrets-for-host';
import { isMapping, valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import { at, type Site } from '@/lib/editing/amender';
import type { Remedy } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import { covers } from '@/lib/model/hostname';
import { inside } from '@/lib/model/origin';
import { appending, setting } from '@/lib/model/remedy';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import type { Request } from '@/lib/routing/request/request';
import { parentOf } from '../route-kinds';
import type { ParentRef } from '../schemas/references';

const isParent = (id: Id) => /^(Gateway|ListenerSet)\//.test(id);

function refTo({ route }: Site, { origin, name: sectionName }: Listener): ParentRef {
  const { kind, namespace, name } = parseId(origin.object);
  return {
    ...(kind !== 'Gateway' && { kind }),
    name,
    ...(namespace !== route.namespace && { namespace }),
    sectionName,
  };
}

function parentRefsOf({ route }: Site): { ref: ParentRef; parent?: Id }[] {
  if (!isKind(route, 'HTTPRoute') && !isKind(route, 'GRPCRoute')) return [];
  return (route.body.spec.parentRefs ?? []).map((ref) => ({ ref, parent: parentOf(route, ref) }));
}

export function join(site: Site, listener: Listener): Remedy[] {
  const parent = listener.origin.object;
  if (!isParent(parent)) return [];
  // References to one parent must all have the same fields.
  const sibling = parentRefsOf(site).find((one) => one.parent === parent)?.ref;
  const port = sibling?.port === undefined ? undefined : listener.ports[0];
  const sectionName = sibling?.port && !sibling.sectionName ? undefined : listener.name;
  const ref = { ...(sibling ?? refTo(site, listener)), sectionName, port };
  const title = `Also attach to listener ${listener.name} of ${label(parent)}`;
  return [appending(title, at(site, 'spec.parentRefs'), ref)];
}

export function keepTo(site: Site, listeners: readonly Listener[]): Remedy[] {
  const parents = listeners.map(({ origin }) => origin.object);
  if (!listeners.length || !parents.every(isParent)) return [];
  const others = parentRefsOf(site).filter(({ parent = '' }) => !parents.includes(parent));
  const refs = [...others.map(({ ref }) => ref), ...listeners.map((one) => refTo(site, one))];
  const names = listed(listeners.map(({ name }) => name));
  const title = `Attach ${label(site.route.id)} only to listener ${names}`;
  return [setting(title, at(site, 'spec.parentRefs'), refs)];
}

/** A copy of the rule's own listener, so that it admits the same routes. */
export function listenFor(site: Site, request: Request): Remedy[] {
  const { model, rule } = site;
  const like = model.listener(rule.listener ?? '');
  const owner = like && model.snapshot.get(like.origin.object);
  const spec = like && valueAt(owner?.raw, parseField(like.origin.field));
  if (!like || !owner || !isMapping(spec) || rule.layer !== 'http') return [];
  const protocol = request.tls ? 'HTTPS' : 'HTTP';
  const hostname = covers(like.hostname, request.host) ? like.hostname : request.host;
  const [secret] = request.tls ? secretsFor(model, owner.namespace, request.host) : [];
  const tls = secret ? { mode: 'Terminate', certificateRefs: [{ name: secret }] } : spec.tls;
  if (request.tls && !tls) return [];

  const taken = model.listenersOf(like.door).map(({ name }) => name);
  const stem = protocol.toLowerCase();
  const name = [
    stem,
    `${stem}-${request.port}`,
    `${stem}-${request.host.replaceAll('.', '-')}`,
  ].find((one) => !taken.includes(one));
  const mended = { ...spec, protocol, tls: request.tls ? tls : undefined };
  const isMislabelled = like.ports.includes(request.port) && like.protocol !== protocol;
  return isMislabelled
    ? [setting(`Make listener ${like.name} speak ${protocol}`, like.origin, mended)]
    : [
        appending(
          `Add an ${protocol} listener on port ${request.port}${hostname ? ` for ${hostname}` : ''} to ${label(owner.id)}`,
          { object: owner.id, field: 'spec.listeners' },
          { ...mended, name, port: request.port, hostname },
        ),
      ];
}

export function certifyListener({ model, rule }: Site, host: string): Remedy[] {
  const listener = model.listener(rule.listener ?? '');
  if (!listener || !isParent(listener.origin.object)) return [];
  const refs = inside(listener.origin, 'tls.certificateRefs');
  const { namespace } = parseId(refs.object);
  return secretsFor(model, namespace, host).map((name) => {
    const title = `Serve the certificate in Secret ${namespace}/${name}`;
    return listener.hostname === host
      ? setting(title, refs, [{ name }])
      : appending(`${title} too`, refs, { name });
  });
}
