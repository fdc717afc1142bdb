import { implementationOf } from '@/lib/apis/gateway-api/known';
import { InputError } from '@/lib/base/errors';
import { listed } from '@/lib/base/text/sentence';
import {
  type Installation,
  installationAt,
  installations,
} from '@/lib/controllers/traefik/compile/installation';
import { TRAEFIK_GATEWAY_CONTROLLER } from '@/lib/controllers/traefik/compile/names';
import type { FrontDoor } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import type { ResourceOf } from '@/lib/objects/schemas/kinds';
import { compareText } from '@/lib/objects/snapshot/age';
import { type Id, qualifiedName } from '@/lib/objects/snapshot/id';
import { MIGRATED_FROM } from './emit/manifest';
import type { RegexStyle } from './match/pattern';
import type { MigrateOptions } from './migration';

/** Where the routes of one old front door go. */
export interface Target {
  from: FrontDoor;
  /** Absent: a new Gateway is written. */
  existing?: ResourceOf<'Gateway'>;
  /** `existing` is what an earlier run wrote for this front door. */
  isEarlier: boolean;
  className: string;
  controller?: string;
  isNewClass: boolean;
  regex: RegexStyle;
  /** The Traefik that serves the Gateway. */
  traefik?: Installation;
  /** That Traefik serves the old routes too, so its entry points, Middlewares and TraefikServices stay. */
  isSameProxy: boolean;
}

export const PLACEHOLDER_CLASS = 'replace-me';
export const PLACEHOLDER_CONTROLLER = 'example.com/replace-me';

/** Controllers that have the Gateway API, by the names that their classes and dialects go by. */
const CONTROLLERS = [
  { name: 'traefik', controller: TRAEFIK_GATEWAY_CONTROLLER, door: /^Traefik/ },
  { name: 'cilium', controller: 'io.cilium/gateway-controller', door: /^Cilium/ },
  { name: 'istio', controller: 'istio.io/gateway-controller', door: /^Istio/ },
  { name: 'contour', controller: 'projectcontour.io/gateway-controller', door: /^Contour/ },
  {
    name: 'openshift-default',
    controller: 'openshift.io/gateway-controller/v1',
    door: /^OpenShift/,
  },
  { name: 'eg', controller: 'gateway.envoyproxy.io/gatewayclass-controller' },
  { name: 'envoy-gateway', controller: 'gateway.envoyproxy.io/gatewayclass-controller' },
  { name: 'nginx', controller: 'gateway.nginx.org/nginx-gateway-controller' },
];

export function targetFor(model: Model, from: FrontDoor, options: MigrateOptions): Target {
  const { cluster } = model;
  const existing =
    options.gateway === undefined
      ? earlierGateway(model, from, options)
      : gatewayNamed(model, options.gateway);
  const own = CONTROLLERS.find(({ door }) => door?.test(from.dialect.name));
  const className =
    existing?.body.spec.gatewayClassName ??
    options.gatewayClass ??
    classInInput(model, own?.controller) ??
    own?.name ??
    PLACEHOLDER_CLASS;
  const found = cluster.get('GatewayClass', '', className);
  const guess =
    CONTROLLERS.find(({ name }) => name === className)?.controller ?? PLACEHOLDER_CONTROLLER;
  const controller = found?.body.spec.controllerName ?? (existing ? undefined : guess);
  const proxy = existing ? model.door(existing.id)?.proxy : from.id;
  const traefik =
    controller === TRAEFIK_GATEWAY_CONTROLLER
      ? (installationAt(cluster, proxy ?? '') ?? installations(cluster)[0])
      : undefined;
  const { regex } = implementationOf(controller);
  return {
    from,
    existing,
    isEarlier: existing?.annotations[MIGRATED_FROM] === from.id,
    className,
    controller,
    isNewClass: !found && !existing,
    regex,
    traefik,
    isSameProxy: traefik?.id === from.id,
  };
}

function earlierGateway({ cluster }: Model, from: FrontDoor, { gatewayClass }: MigrateOptions) {
  return cluster
    .list('Gateway')
    .filter(
      ({ annotations, refusals }) => annotations[MIGRATED_FROM] === from.id && !refusals.length,
    )
    .sort((a, b) => compareText(a.id, b.id))
    .find(({ body }) => gatewayClass === undefined || gatewayClass === body.spec.gatewayClassName);
}

export function isTraefik({ controller }: Target): boolean {
  return controller === TRAEFIK_GATEWAY_CONTROLLER;
}

/** The only one, or else the first of the same controller. */
function classInInput({ cluster }: Model, controller: string | undefined): string | undefined {
  const classes = cluster.list('GatewayClass').sort((a, b) => compareText(a.name, b.name));
  return (
    classes.length === 1
      ? classes[0]
      : classes.find(({ body }) => body.spec.controllerName === controller)
  )?.name;
}

export function gatewayNamed({ cluster }: Model, written: string): ResourceOf<'Gateway'> {
  const [name = '', namespace = ''] = written.split('/').reverse();
  const found = cluster.get('Gateway', namespace, name);
  if (found) return found;
  const known = gatewayIds({ cluster }).map(qualifiedName);
  const advice = known.length
    ? `Use ${listed(known, 'or')}.`
    : 'The source has none: leave it out to get a new one.';
  throw new InputError(`There is no Gateway ${written}. ${advice}`);
}

export function gatewayIds({ cluster }: Pick<Model, 'cluster'>): Id[] {
  return cluster
    .list('Gateway')
    .map(({ id }) => id)
    .sort(compareText);
}
