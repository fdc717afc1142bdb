import { certificateIn } from '@/lib/apis/certificates/secret';
import { parseQualified } from '@/lib/apis/proxies/flags';
import { listed } from '@/lib/base/text/sentence';
import { absenceOf, notFound } from '@/lib/model/absence';
import { Cluster, indexOf } from '@/lib/model/cluster';
import type { Fault } from '@/lib/model/fault';
import type { Certificate } from '@/lib/model/front-door';
import type { Origin } from '@/lib/model/origin';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import type { Installation } from './installation';
import type { Mistake } from './invalid-conditions';
import { addressMistake } from './invalid-routes';
import type { HttpProxy, VirtualHost } from './schemas';
import { notDelegated } from './secrets';
import { classOf, notWatched } from './watch';

/** A root HTTPProxy, as one Contour reads it. */
export interface Root {
  proxy: HttpProxy;
  host: VirtualHost;
  certificate?: Certificate;
  /** Why the whole host is dropped. */
  fault?: Fault;
}

const byFqdn = indexOf('HTTPProxy', 'fqdn', ({ body }) =>
  body.spec.virtualhost ? [body.spec.virtualhost.fqdn.toLowerCase()] : [],
);

export function rootOf(
  cluster: Cluster,
  installation: Installation,
  proxy: HttpProxy,
  host: VirtualHost,
): Root {
  const nameAt = { object: proxy.id, field: 'spec.virtualhost.tls.secretName' };
  const secret = host.tls?.secretName
    ? parseQualified(host.tls.secretName, proxy.namespace)
    : undefined;
  const certificate =
    secret && certificateIn(cluster, { ...secret, nameAt, hosts: [host.fqdn], stage: 'listener' });
  const mistake =
    hostMistake(installation, proxy, host) ??
    tlsMistake(installation, proxy, host) ??
    authMistake(cluster, proxy, host);
  const { fallbackCertificate } = installation.settings;
  const fallback = host.tls?.enableFallbackCertificate ? fallbackCertificate : undefined;
  const fault =
    notWatched(installation, proxy) ??
    duplicate(cluster, installation, proxy, host) ??
    (mistake && rootFault(proxy.id, mistake)) ??
    (secret && notDelegated(cluster, secret, nameAt)) ??
    (certificate?.fault && {
      ...certificate.fault,
      message: `${certificate.fault.message} Until then Contour drops the whole host, on HTTP too.`,
    }) ??
    (fallback &&
      notDelegated(cluster, fallback, {
        object: proxy.id,
        field: 'spec.virtualhost.tls.enableFallbackCertificate',
      }));
  return { proxy, host, certificate: certificate?.fault ? undefined : certificate, fault };
}

export function rootFault(root: Id, { origin, why, remedies = [] }: Mistake): Fault {
  return {
    code: 'httpproxy-root-invalid',
    stage: 'attachment',
    severity: 'error',
    origin,
    message: `Contour drops the host of ${label(root)}, since ${why}`,
    remedies: () => remedies,
  };
}

function duplicate(
  cluster: Cluster,
  installation: Installation,
  proxy: HttpProxy,
  { fqdn }: VirtualHost,
): Fault | undefined {
  const { id } = proxy;
  const others = cluster
    .lookup('HTTPProxy', byFqdn, fqdn.toLowerCase())
    .filter((one) => one.id !== id && !notWatched(installation, one));
  // A Contour that can't be seen may be two, one for each class.
  const rivals = others
    .filter((one) => installation.assumed !== 'all' || classOf(one).name === classOf(proxy).name)
    .map((one) => one.id);
  if (!rivals.length) return undefined;
  return {
    code: 'httpproxy-duplicate-fqdn',
    stage: 'attachment',
    severity: 'error',
    origin: { object: id, field: 'spec.virtualhost.fqdn' },
    related: rivals,
    message: `Contour drops ${label(id)}, since ${listed(rivals.map(label))} has the fqdn ${fqdn} too. Keep one root, and let it include the other.`,
  };
}

const at = ({ id }: HttpProxy, field: string): Origin => ({ object: id, field: `spec.${field}` });

function hostMistake(
  { settings: { rootNamespaces } }: Installation,
  proxy: HttpProxy,
  host: VirtualHost,
): Mistake | undefined {
  const { routes, includes, tcpproxy } = proxy.body.spec;
  if (rootNamespaces.length && !rootNamespaces.includes(proxy.namespace))
    return {
      origin: at(proxy, 'virtualhost'),
      why: `roots may stand only in namespace ${listed(rootNamespaces, 'or')}. Have a root there include it.`,
    };
  if (!routes?.length && !includes?.length && !tcpproxy)
    return { origin: at(proxy, 'routes'), why: 'it has no route, include or tcpproxy. Add one.' };
  return addressMistake(host, at(proxy, 'virtualhost'));
}

function tlsMistake(
  { settings, assumed }: Installation,
  proxy: HttpProxy,
  { tls, authorization, jwtProviders = [] }: VirtualHost,
): Mistake | undefined {
  const origin = at(proxy, 'virtualhost.tls');
  const mistake = (why: string) => ({ origin, why });
  if (jwtProviders.length && !tls?.secretName)
    return mistake(
      'jwtProviders need TLS that ends at the proxy. Name a Secret in tls.secretName.',
    );
  if (!tls) {
    if (authorization?.extensionRef?.name)
      return mistake('authorization needs TLS. Name a Secret in tls.secretName.');
    return (
      proxy.body.spec.tcpproxy &&
      mistake(
        'a tcpproxy needs tls, since it is chosen by server name. Set tls.passthrough, or name a Secret.',
      )
    );
  }
  const { secretName, passthrough, clientValidation, enableFallbackCertificate } = tls;
  if (Boolean(secretName) === Boolean(passthrough))
    return mistake('tls must have exactly one of secretName and passthrough. Keep one.');
  if (passthrough)
    return (
      clientValidation &&
      mistake("with passthrough, it can't check client certificates. Remove one of them.")
    );
  if (!enableFallbackCertificate) return undefined;
  if (clientValidation || authorization || jwtProviders.length)
    return mistake(
      'the fallback certificate would bypass its authentication. Remove enableFallbackCertificate.',
    );
  return settings.fallbackCertificate || assumed
    ? undefined
    : mistake(
        "it asks for a fallback certificate, and Contour's configuration names none. Name one there, or remove enableFallbackCertificate.",
      );
}

function authMistake(
  cluster: Cluster,
  proxy: HttpProxy,
  { tls, authorization, jwtProviders = [] }: VirtualHost,
): Mistake | undefined {
  if (!tls?.secretName) return undefined;
  const isMissing = (id: Id) => !cluster.any(id) && !absenceOf(cluster, id);
  const { name, namespace = proxy.namespace } = authorization?.extensionRef ?? {};
  const server = name && idOf('ExtensionService', namespace, name);
  if (server && isMissing(server))
    return {
      origin: at(proxy, 'virtualhost.authorization.extensionRef'),
      why: `${notFound(cluster, server)}. Create it, or correct the name.`,
    };
  const authority =
    tls.clientValidation?.caSecret &&
    parseQualified(tls.clientValidation.caSecret, proxy.namespace);
  const secret = authority && idOf('Secret', authority.namespace, authority.name);
  if (secret && isMissing(secret))
    return {
      origin: at(proxy, 'virtualhost.tls.clientValidation.caSecret'),
      why: `${notFound(cluster, secret)}. Create it, or correct the name.`,
    };
  return jwtProviders.filter((one) => one.default).length > 1
    ? {
        origin: at(proxy, 'virtualhost.jwtProviders'),
        why: 'more than one JWT provider is the default. Keep one.',
      }
    : undefined;
}
