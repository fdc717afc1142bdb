import { certificateIn } from '@/lib/apis/certificates/secret';
import type { IngressBackend } from '@/lib/apis/ingress/schemas';
import type { Cluster } from '@/lib/model/cluster';
import { compilerOf } from '@/lib/model/compiler';
import type { Fault } from '@/lib/model/fault';
import { covers } from '@/lib/model/hostname';
import { ALWAYS } from '@/lib/model/match';
import { inside, type Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { isOn, listAt, optionAt, type Options, textAt } from '../static/options';
import { NEWEST_V3 } from '../static/version';
import { annotationsOn, misplacedAnnotations, routerAnnotation } from './annotations';
import { Build } from './build';
import { ingressRefusal, isForTraefik } from './claims';
import { seatsFor } from './entry-point-choice';
import { ingressRule } from './ingress-rule';
import { type Installation, installations } from './installation';
import { qualifiedReference } from './references';
import { addRouters, dropReplaced, priorityOf, type Router } from './router';
import { annotatedFilters, ingressBackend } from './services/ingress-backend';
import { resolved, type RouterTls } from './tls';

type Ingress = ResourceOf<'Ingress'>;

const DEFAULT_BACKEND_PRIORITY = { value: -(2 ** 31), basis: 'being the default backend' };

export const ingressCompiler = compilerOf('Ingress', (ingress, cluster, out) => {
  if (!isForTraefik(cluster, ingress)) return;
  const named = listAt(annotationsOn(ingress, NEWEST_V3), 'router.entrypoints');
  const wanted = {
    names: named.map(({ value }) => value),
    at: named[0]?.origin ?? routerAnnotation(ingress.id, 'entrypoints'),
    isText: true,
    protocol: 'TCP',
  } as const;
  const before = out.rules.length;
  const refusalBy = (installation: Installation) => ingressRefusal(cluster, installation, ingress);
  for (const { installation, places } of seatsFor(installations(cluster), wanted, refusalBy, out))
    addRouters(out, routersOf(cluster, installation, ingress), places, ingress.created);

  const served = out.rules.slice(before).filter(({ fault }) => !fault);
  const { tls, rules, defaultBackend } = ingress.body.spec;
  if (tls?.length && served.length && served.every((rule) => rule.tls === 'none'))
    out.faults.push(tlsNotOn(ingress));
  if (defaultBackend && rules?.length) out.faults.push(ignoredDefault(ingress));
  out.faults.push(...misplacedAnnotations(ingress));
});

function routersOf(cluster: Cluster, installation: Installation, ingress: Ingress): Router[] {
  const annotations = annotationsOn(ingress, installation.version);
  const { rules = [], defaultBackend } = ingress.body.spec;
  const at = (field: string) => ({ object: ingress.id, field });
  const begin = (origin: Origin, backend: IngressBackend, backendAt: Origin, host?: string) => {
    const build = new Build(cluster, installation, installation.ingress, ingress.id);
    if (annotations.fault) build.drop(annotations.fault, 'provider');
    build.certificates.push(...certificatesFor(cluster, ingress, host));
    const filters = annotatedFilters(build, annotations, 'router.middlewares');
    const backends = ingressBackend(build, backend, backendAt);
    return {
      build,
      origin,
      layer: 'http',
      filters,
      backends,
      tls: tlsOf(installation, annotations),
    } as const;
  };

  if (!rules.length && defaultBackend) {
    const origin = at('spec.defaultBackend');
    return [
      {
        ...begin(origin, defaultBackend, origin),
        order: 0,
        match: ALWAYS,
        hosts: [],
        priority: DEFAULT_BACKEND_PRIORITY,
      },
    ];
  }
  const explicit = Number(textAt(annotations, 'router.priority')) || undefined;
  const paths = rules.flatMap(({ host, http }, r) =>
    (http?.paths ?? []).map((path, p) => ({
      path,
      host: { value: host, at: at(`spec.rules[${r}].host`) },
      origin: at(`spec.rules[${r}].http.paths[${p}]`),
    })),
  );
  return dropReplaced(
    paths.map(({ path, host, origin }, order) => {
      const base = begin(origin, path.backend ?? {}, inside(origin, 'backend'), host.value);
      const { text, match, fault, hosts } = ingressRule(
        installation,
        annotations,
        host,
        path,
        origin,
      );
      if (fault) base.build.drop(fault, 'server');
      const router = {
        ...base,
        order,
        match,
        hosts: text ? hosts : undefined,
        priority: priorityOf(explicit, text),
      };
      return { router, text };
    }),
  );
}

function tlsOf(installation: Installation, annotations: Options): RouterTls | undefined {
  if (!isOn(annotations, 'router.tls')) return undefined;
  const resolver = optionAt(annotations, 'router.tls.certresolver');
  const options = optionAt(annotations, 'router.tls.options');
  return {
    mode: 'terminate',
    certificates: resolver?.value ? [resolved(installation, resolver.value, resolver.origin)] : [],
    options: options?.value
      ? qualifiedReference('TLSOption', options.value, options.origin)
      : undefined,
  };
}

/** Traefik ignores `tls.hosts` and picks by a certificate's own names, so those only tell the intent. */
function certificatesFor(
  cluster: Cluster,
  { id, namespace, body }: Ingress,
  host: string | undefined,
) {
  const all = (body.spec.tls ?? []).flatMap(({ secretName: name, hosts = [] }, n) =>
    name ? { name, hosts, nameAt: { object: id, field: `spec.tls[${n}].secretName` } } : [],
  );
  const meant = all.filter(({ hosts }) => hosts.some((one) => covers(one, host ?? '')));
  return (meant.length ? meant : all).map((one) =>
    certificateIn(cluster, { ...one, namespace, stage: 'listener' }),
  );
}

function tlsNotOn({ id }: Ingress): Fault {
  return {
    code: 'tls-not-enabled',
    stage: 'attachment',
    severity: 'warning',
    origin: { object: id, field: 'spec.tls' },
    message: `Traefik serves ${label(id)} only without TLS, since spec.tls just loads a certificate and none of its entry points turns TLS on. Set the annotation router.tls to true, or put it on an entry point with TLS.`,
    remedies: () => [setting('Turn TLS on for the router', routerAnnotation(id, 'tls'), 'true')],
  };
}

function ignoredDefault({ id }: Ingress): Fault {
  return {
    code: 'default-backend-ignored',
    stage: 'rule',
    severity: 'info',
    origin: { object: id, field: 'spec.defaultBackend' },
    message: `Traefik ignores the defaultBackend of ${label(id)}, since that Ingress has rules too. Add a rule for the path /, or move it to an Ingress of its own.`,
  };
}
