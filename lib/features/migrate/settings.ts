import { isMapping, valueAt } from '@/lib/base/data';
import { annotationField, formatField, parseField } from '@/lib/base/field';
import { hasGuessedHost, hostOf } from '@/lib/controllers/openshift/admission';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import { type Id, label, parseId } from '@/lib/objects/snapshot/id';
import { GUESSED_PORT } from './action/backends';
import { isForAController, isProtection } from './annotations';
import { loss, protectionLost } from './loss';
import type { Piece } from './piece';

/** The annotations that the model holds, so that the output has them or another loss names them. */
const MODELLED = new RegExp(
  [
    String.raw`^nginx\.ingress\.kubernetes\.io/(rewrite-target|use-regex|app-root|(force-)?ssl-redirect|ssl-passthrough|preserve-trailing-slash|(permanent|temporal)-redirect(-code)?|from-to-www-redirect|server-alias|upstream-vhost|x-forwarded-prefix|enable-cors|cors-.*|canary.*|(configuration|server)-snippet|limit-(rps|rpm|connections)|mirror-target|backend-protocol|enable-global-auth)$`,
    String.raw`^traefik\.ingress\.kubernetes\.io/router\.(entrypoints|middlewares|priority|pathmatcher|rulesyntax|tls)$`,
    String.raw`^haproxy\.router\.openshift\.io/rewrite-target$`,
    String.raw`^ingress\.cilium\.io/(force-https|tls-passthrough)$`,
    String.raw`^kubernetes\.io/ingress\.class$`,
  ].join('|'),
);

const ADVICE: [RegExp, string][] = [
  [
    /timeout/,
    "A rule's timeouts.backendRequest limits the whole answer, not the time between its parts, so choose its value yourself.",
  ],
  [/affinity|sticky|session-cookie|cookie_name/, "Use the new controller's session persistence."],
  [
    /certresolver|certResolver|tls\.domains/,
    "A Gateway's routes ask no resolver. Have cert-manager issue a Secret for the listener.",
  ],
  [/serversTransport|proxy-ssl|destinationCA/i, 'Use a BackendTLSPolicy.'],
  [/^(add|hide)-headers$|^hsts/, 'Give each route a ResponseHeaderModifier.'],
  [/^proxy-set-headers$/, 'Give each route a RequestHeaderModifier.'],
  [
    /use-proxy-protocol|\.proxyProtocol/,
    'The new proxy and its load balancer must agree on the PROXY protocol.',
  ],
];

export function adviceOn(setting: string): string {
  return (
    ADVICE.find(([about]) => about.test(setting))?.[1] ??
    "Look for it among the new controller's policies."
  );
}

const TRAEFIK_SERVICE_FIELDS = [
  'sticky',
  'serversTransport',
  'healthCheck',
  'passiveHealthCheck',
  'strategy',
  'nativeLB',
  'nodePortLB',
  'responseForwarding',
  'proxyProtocol',
  'terminationDelay',
];
const ROUTE_FIELDS = [
  ['tls', 'certResolver'],
  ['tls', 'domains'],
  ['tls', 'options'],
  ['tls', 'store'],
  ['tls', 'destinationCACertificate'],
];

/** What a migrated object says that neither its routes nor another loss do. `pieces` are its own. */
export function settingsLost(model: Model, id: Id, pieces: readonly Piece[]): Fault[] {
  const resource = model.snapshot.get(id);
  if (!resource) return [];
  const lost = (field: string, what: string, advice?: string) => {
    return loss(
      'migration-setting-lost',
      { object: id, field },
      `${label(id)} loses ${what}, which has no equivalent in a route. ${advice ?? adviceOn(what)}`,
    );
  };
  const at = ({ object, field }: Origin) =>
    valueAt(model.snapshot.get(object)?.raw, parseField(field));
  const annotations = Object.keys(resource.annotations).filter(
    (key) => isForAController(key) && !MODELLED.test(key),
  );
  const fields = ROUTE_FIELDS.map((path) => ['spec', ...path]).filter(
    (path) => valueAt(resource.raw, path) !== undefined,
  );
  const inRules = [
    ...new Set(pieces.filter(({ action }) => action.backendRefs.length).map(({ rule }) => rule)),
  ].flatMap((rule) => [
    ...(valueAt(at(rule.origin), ['observability'])
      ? [lost(`${rule.origin.field}.observability`, 'observability')]
      : []),
    ...rule.backends.flatMap(({ origin, target, port, protocol, through = [] }) => {
      const isKept = pieces.some(({ action }) =>
        action.backendRefs.some(({ kind, name }) => kind && through[0]?.endsWith(`/${name}`)),
      );
      if (isKept || !target.startsWith('Service/')) return [];
      const written = at(origin);
      const field = origin.object === id ? origin.field : rule.origin.field;
      const unknownPort = `${label(id)} names no port of ${label(target)} whose number is known, and a backendRef needs one. ${GUESSED_PORT} is written: check it.`;
      const speaking = /(?<!without )tls|https/i.test(protocol ?? '')
        ? 'Give the Service a BackendTLSPolicy.'
        : "Set appProtocol on the Service's port.";
      return [
        ...TRAEFIK_SERVICE_FIELDS.filter((key) => isMapping(written) && written[key]).map((key) =>
          lost(field, `${key} for ${label(target)}`),
        ),
        ...(protocol ? [lost(field, `${protocol} to ${label(target)}`, speaking)] : []),
        ...(port ? [] : [loss('migration-match-approximate', { object: id, field }, unknownPort)]),
      ];
    }),
  ]);
  return [
    ...annotations.map((key) => {
      const [field, name] = [annotationField(key), key.slice(key.indexOf('/') + 1)];
      return isProtection(name, resource.annotations[key] ?? '')
        ? protectionLost({ object: id, field }, `the annotation ${name}`)
        : lost(field, `the annotation ${name}`);
    }),
    ...fields.map((path) => lost(formatField(path), path.slice(1).join('.'))),
    ...inRules,
    ...guessedHost(model, id),
  ];
}

function guessedHost({ cluster }: Model, id: Id): Fault[] {
  const { kind, namespace, name } = parseId(id);
  const route = kind === 'Route' ? cluster.get(kind, namespace, name) : undefined;
  if (!route || !hasGuessedHost(route)) return [];
  const message = `${label(id)} names no host, and the domain under which the router makes one is not known. ${hostOf(route)} is written: replace it with the real name.`;
  return [loss('migration-match-approximate', { object: id, field: 'spec.host' }, message)];
}
