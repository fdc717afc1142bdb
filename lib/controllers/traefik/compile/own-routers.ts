import { listed } from '@/lib/base/text/sentence';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Action } from '@/lib/model/filter';
import { ALWAYS, condition, type Match } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { configuring } from '../static/amend';
import {
  type EntryPoint,
  INTERNAL,
  pingEntryPoint,
  type Redirection,
  redirectionKey,
} from '../static/entry-points';
import { flagAt, originOf } from '../static/options';
import { Build } from './build';
import { HIGHEST_PRIORITY } from './dialect';
import type { Installation } from './installation';
import { schemeRedirect } from './middlewares/redirects';
import { ruleOf } from './router';
import { internalAnswer } from './services/internal';

interface OwnRouter {
  name: string;
  origin: Origin;
  match: Match;
  action: Action | undefined;
  priority?: number;
  implicit: boolean;
}

const under = (value: string) => condition('path', { kind: 'prefix', value });

/** The routers that Traefik makes from its static configuration. */
export function ownRules(
  cluster: Cluster,
  installation: Installation,
  entryPoint: EntryPoint,
  faults: Fault[],
): Rule[] {
  const { id, options, crd } = installation;
  const routers: OwnRouter[] = [];
  const builtIn = (name: string, key: string, match: Match, implicit: boolean) =>
    routers.push({
      name,
      origin: originOf(options, key),
      match,
      action: internalAnswer(name),
      implicit,
    });

  if (entryPoint.ports.length && pingEntryPoint(options) === entryPoint.name)
    builtIn('ping@internal', 'ping', under('/ping'), true);
  if (entryPoint.redirection)
    routers.push(...redirecting(installation, entryPoint, entryPoint.redirection, faults));
  if (entryPoint.ports.length && entryPoint.name === INTERNAL && flagAt(options, 'api.insecure'))
    builtIn('api@internal', 'api.insecure', ALWAYS, false);

  return routers.map(({ name, origin, match, action, priority, implicit }, order) => {
    const router = {
      build: new Build(cluster, installation, crd, id),
      origin,
      order,
      layer: 'http',
      match,
      // Each is tried before the next. Doubles this large are 2048 apart.
      priority: {
        value: priority ?? HIGHEST_PRIORITY + 2048 * (routers.length - order),
        basis: "Traefik's own configuration",
      },
      filters: action ? [{ ...action, origin, name }] : [],
      backends: [],
      isNotable: action?.type === 'respond',
      implicit,
    } as const;
    return ruleOf(router, { entryPoint }, 0);
  });
}

function redirecting(
  installation: Installation,
  from: EntryPoint,
  redirection: Redirection,
  faults: Fault[],
): OwnRouter[] {
  const { to, scheme, permanent, priority, sparesAcme, origin } = redirection;
  const target = installation.entryPoints.find(({ name }) => name === to);
  const port = target?.port ?? Number(/^:(\d+)$/.exec(to)?.[1]);
  const fault = port
    ? target && toContainerPort(installation, from, target, origin)
    : toNowhere(installation, from, redirection);
  if (fault) faults.push(fault);
  if (!port) return [];
  const match: Match = sparesAcme
    ? { type: 'not', of: under('/.well-known/acme-challenge/') }
    : ALWAYS;
  const action = { ...schemeRedirect(scheme, port, permanent), fault, otherwise: 418 };
  return [
    {
      name: `Redirection of entry point ${from.name}`,
      origin,
      match,
      action,
      priority,
      implicit: true,
    },
  ];
}

function toContainerPort(
  { id, options }: Installation,
  from: EntryPoint,
  { name, port, ports }: EntryPoint,
  origin: Origin,
): Fault | undefined {
  const [dialled] = ports;
  if (!dialled || ports.includes(port)) return undefined;
  return {
    code: 'redirect-to-container-port',
    stage: 'filter',
    severity: 'error',
    origin,
    message: `Entry point ${from.name} of ${label(id)} redirects to port ${port}, where ${name} listens in the container, but clients reach it on port ${dialled}. Redirect to :${dialled}.`,
    remedies: () =>
      configuring(
        `Redirect to port ${dialled}`,
        options,
        redirectionKey(from.name, 'to'),
        `:${dialled}`,
      ),
  };
}

function toNowhere(
  { id, entryPoints }: Installation,
  from: EntryPoint,
  { to, origin }: Redirection,
): Fault {
  const others = entryPoints.filter((one) => one !== from).map(({ name }) => name);
  return {
    code: 'entry-point-not-found',
    stage: 'listener',
    severity: 'error',
    origin,
    message: `Entry point ${from.name} of ${label(id)} redirects nothing, since there is no entry point ${to}. Use ${listed([...others, 'a port such as :443'], 'or')}.`,
  };
}
