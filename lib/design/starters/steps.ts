import type { Edit } from '@/lib/manifests/edit';
import { annotationField } from '@/lib/manifests/field';
import type { Listener } from '@/lib/model/front-door';
import { covers } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import { type Id, label, parseId } from '@/lib/snapshot/id';
import { callOf } from '@/lib/trace/call';
import { effectOf } from '@/lib/trace/trace';
import { walk } from '@/lib/trace/walk';
import { freeAddress } from '../address';
import { listenerCard } from '../cards';
import { siblingListener } from '../gestures/gateways';
import { addBackend } from '../gestures/rules';
import type { StarterChoices } from '../part';
import { refuse } from '../plan';
import { listenerAt, routeAt, ruleAt } from '../routes/apis';
import { isSecure } from '../routes/ingress-route';
import type { Workspace } from '../workspace';
import { type StarterId, STARTERS } from './catalogue';
import { splittableRules } from './published';
import { routeOn, type Step } from './route-steps';

/** A starter is a few ordinary gestures in a row. */
type Recipe = (
  choices: StarterChoices & { hostname: string; namedHost?: string },
  start: Model,
  listener: Listener,
) => Step[];

export function stepsOf({ model }: Workspace, id: string, choices: StarterChoices): Step[] {
  const starter = STARTERS.find((each) => each.id === id) ?? refuse(`There is no starter "${id}".`);
  const listener = listenerAt(model, choices.listener);
  if (!starter.fits(listenerCard(model, listener))) {
    refuse(`"${starter.title}" can't start from listener ${listener.name}.`);
  }
  const free = freeAddress(model, listener, parseId(choices.service).name);
  const hostname = choices.hostname || free.hostname;
  const path = choices.path || starter.path || (choices.hostname ? '/' : free.path);
  const namedHost = choices.hostname || undefined;
  return RECIPES[starter.id]({ ...choices, hostname, path, namedHost }, model, listener);
}

const needed = (second?: Id) => second ?? refuse('Choose the second Service.');

/** A starter with matches or filters needs the richest kind that the listener takes. */
const richKind = (listener: Listener) =>
  listener.supportedKinds?.includes('HTTPRoute') ? 'HTTPRoute' : undefined;

/** Many Gateways and entry points send all plain HTTP to HTTPS, and admit no route that would. */
function isRedirected(model: Model, { door }: Listener, hostname: string, path = '/'): boolean {
  const place = `${hostname.replace('*', 'any')}${path}`;
  const { location } = effectOf(model, walk(model, callOf({ url: `http://${place}`, via: door })));
  return location === `https://${place}`;
}

const split =
  ({ object, field }: Origin, service: Id): Step =>
  ({ model }) => {
    const route = routeAt(model, object);
    const note = `${label(object)} serves the Service already, so its traffic is split`;
    return { ...addBackend(model, route, ruleAt(route, field), service), note };
  };

const RECIPES: Record<StarterId, Recipe> = {
  expose: ({ listener, service, ...wishes }) => [routeOn(listener, service, wishes).create],

  canary({ listener, service, second, hostname, path, namedHost }, start) {
    const published = splittableRules(start, listener, service, namedHost);
    if (published.length) return published.map((origin) => split(origin, needed(second)));
    const { create, lastRule } = routeOn(listener, service, { hostname, path });
    return [create, ({ model }) => addBackend(model, ...lastRule(model), needed(second))];
  },

  header({ service, second, hostname, path }, start, listener) {
    const route = routeOn(listener.id, service, { hostname, path, kind: richKind(listener) });
    const matchHeader: Step = ({ model }) => {
      const [{ resource }, { field, matches }] = route.lastRule(model);
      const object = resource.id;
      const matcher =
        start.door(listener.door)?.dialect.name === 'Traefik 2' ? 'Headers' : 'Header';
      const edit: Edit =
        resource.kind === 'HTTPRoute'
          ? {
              type: 'set',
              object,
              field: `${field}.matches[0].headers`,
              value: [{ name: 'X-Canary', value: 'true' }],
            }
          : {
              type: 'set',
              object,
              field: `${field}.match`,
              value: `${matches[0]?.text} && ${matcher}(\`X-Canary\`, \`true\`)`,
            };
      const select = {
        object,
        field: resource.kind === 'HTTPRoute' ? `${field}.matches[0]` : field,
      };
      return {
        title: 'Match X-Canary: true',
        done: 'Added a match for X-Canary: true',
        edits: [edit],
        select,
      };
    };
    return [route.create, route.rule(needed(second), path), matchHeader];
  },

  https({ service, hostname, path }, start, listener) {
    const { name, namespace } = parseId(service);
    const kind = richKind(listener);
    const serve = routeOn(listener.id, service, { hostname, path, kind }).create;
    if (isRedirected(start, listener, hostname, path)) {
      const note = `Plain HTTP for ${hostname} is redirected already, so no redirect was added`;
      return [(workspace) => ({ ...serve(workspace), note })];
    }
    const plain = start
      .listenersOf(listener.door)
      .find(
        (each) =>
          ['HTTP', 'Any'].includes(each.protocol) &&
          !isSecure(each) &&
          each.ports.includes(80) &&
          covers(each.hostname, hostname),
      );
    const added = plain
      ? undefined
      : siblingListener(
          start,
          listener,
          { name: 'http', protocol: 'HTTP', port: 80, hostname: listener.hostname },
          namespace,
        );
    const redirect = routeOn(plain?.id ?? added?.id ?? '', undefined, {
      hostname,
      path,
      kind,
      namespace,
      name: `${name}-redirect`,
    });
    return [serve, ...(added ? [() => added] : []), redirect.create, redirect.filter('redirect')];
  },

  strip({ service, hostname, path }, _start, listener) {
    const { create, filter } = routeOn(listener.id, service, {
      hostname,
      path,
      kind: richKind(listener),
    });
    return [create, filter('rewrite')];
  },

  protect({ service, second, hostname, path }, start, listener) {
    const { kinds, asksPasswords } = listenerCard(start, listener);
    const route = routeOn(listener.id, service, { hostname, path: '/', kind: richKind(listener) });
    if (!asksPasswords) return [route.create, route.rule(needed(second), path)];
    if (kinds[0] !== 'Ingress')
      return [route.create, route.rule(service, path), route.filter('basic-auth')];
    // Annotations hold for a whole Ingress, so the protected path gets one of its own.
    const { name } = parseId(service);
    const guarded = routeOn(listener.id, service, { hostname, path, name: `${name}-protected` });
    const annotate: Step = ({ model }) => ({
      title: 'Ask for a password',
      done: 'Added a password check',
      edits: Object.entries({ 'auth-type': 'basic', 'auth-secret': `${name}-users` }).map(
        ([key, value]) => ({
          type: 'set',
          object: guarded.lastRule(model)[0].resource.id,
          field: annotationField(`nginx.ingress.kubernetes.io/${key}`),
          value,
        }),
      ),
    });
    return [route.create, guarded.create, annotate];
  },

  passthrough({ service, hostname }, start, listener) {
    const wishes = { hostname, kind: 'TLSRoute' };
    if (listener.tls?.mode === 'passthrough') return [routeOn(listener.id, service, wishes).create];
    const isTaken = (port: number) =>
      start
        .listenersOf(listener.door)
        .some((each) => each.ports.includes(port) && each.protocol !== 'TLS');
    const port = [443, 8443, 9443].find((each) => !isTaken(each)) ?? 10443;
    const added = siblingListener(
      start,
      listener,
      { name: 'passthrough', protocol: 'TLS', port, hostname, tls: { mode: 'Passthrough' } },
      parseId(service).namespace,
    );
    return [() => added, routeOn(added.id, service, wishes).create];
  },
};
