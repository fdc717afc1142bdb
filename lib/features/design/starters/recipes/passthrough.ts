import type { Drafting } from '@/lib/editing/design/editor';
import { refuse } from '@/lib/editing/design/plan';
import { listenerAt } from '@/lib/editing/design/route';
import { targetOf } from '@/lib/editing/design/target';
import type { Listener } from '@/lib/model/front-door';
import { covers, hostsOf } from '@/lib/model/hostname';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { siblingListener } from '../../gestures/gateways';
import { publish } from '../../gestures/publish';
import { inWords } from '../proof';
import type { Recipe, Result } from './recipe';

/** At the host name and on the Gateway that the Service has already. */
export const passthrough: Recipe = (draft, { model, route, service, ways: [way] }, choices) => {
  const name = label(route.resource.id);
  if (route.traffic === 'tls') refuse(`${name} takes whole TLS connections already.`);
  if (!way.rule.door.startsWith('Gateway/')) {
    refuse(
      `This starter writes a TLSRoute, which needs a Gateway, and ${name} is not on one. Traefik passes TLS through with an IngressRouteTCP, and ingress-nginx with the annotation ssl-passthrough.`,
    );
  }
  const hostname = choices.hostname || hostsOf(way.rule.match).find((host) => host !== '*');
  if (!hostname) refuse(`${name} names no host, and a TLSRoute needs one. Choose a new route.`);
  const listener =
    model
      .listenersOf(way.rule.door)
      .find((each) => each.tls?.mode === 'passthrough' && covers(each.hostname, hostname)) ??
    listenerAt(model, way.rule.listener ?? '');
  const { requests, cautions = [] } = passThrough(draft, listener, service, hostname);
  return {
    requests,
    cautions: [
      ...cautions,
      `${name} is not passed through, and still serves ${inWords(way.request)}.`,
    ],
  };
};

export function passThrough(
  draft: Drafting,
  start: Listener,
  service: Id,
  hostname: string,
): Result {
  let { id } = start;
  if (start.tls?.mode !== 'passthrough') {
    const { model } = draft.workspace;
    const isTaken = (port: number) =>
      model
        .listenersOf(start.door)
        .some((each) => each.ports.includes(port) && each.protocol !== 'TLS');
    const port = [443, 8443, 9443].find((each) => !isTaken(each)) ?? 10443;
    const added = siblingListener(
      model,
      start,
      { name: 'passthrough', protocol: 'TLS', port, hostname, tls: { mode: 'Passthrough' } },
      parseId(service).namespace,
    );
    draft.carryOut(added);
    id = added.id;
  }
  const { model } = draft.workspace;
  const listener = listenerAt(model, id);
  draft.carryOut(publish(model, listener, service, { hostname, kind: 'TLSRoute' }));
  const url = `tls://${hostname.replace('*', 'any')}:${listener.ports[0]}`;
  const { port, tls } = targetOf(model.snapshot, service, 'tls');
  const doubt = `Port ${port} of ${label(service)} does not look like one for TLS, which its pods must now end themselves.`;
  return { requests: [{ url, via: listener.door }], cautions: tls ? [] : [doubt] };
}
