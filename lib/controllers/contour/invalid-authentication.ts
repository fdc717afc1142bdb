import { parseQualified } from '@/lib/apis/proxies/flags';
import { fieldAt } from '@/lib/base/data';
import { absenceOf, notFound } from '@/lib/model/absence';
import { Cluster } from '@/lib/model/cluster';
import { inside, type Origin } from '@/lib/model/origin';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import type { Mistake } from './invalid-conditions';
import type { HttpProxy, VirtualHost } from './schemas';
import { secretMistake } from './secrets';

interface Subject {
  cluster: Cluster;
  namespace: string;
  host: VirtualHost;
  at: Origin;
}

/** What drops a host in the ways that it checks its clients. */
export function authMistake(
  cluster: Cluster,
  { id, namespace }: HttpProxy,
  host: VirtualHost,
): Mistake | undefined {
  if (!host.tls?.secretName) return undefined;
  const subject = { cluster, namespace, host, at: { object: id, field: 'spec.virtualhost' } };
  return clientValidationMistake(subject) ?? serverMistake(subject) ?? providerMistake(subject);
}

const SECRET_KEYS = [
  ['caSecret', 'ca.crt'],
  ['crlSecret', 'crl.pem'],
] as const;

function clientValidationMistake({ cluster, namespace, host, at }: Subject): Mistake | undefined {
  return SECRET_KEYS.flatMap(([field, key]) => {
    const name = host.tls?.clientValidation?.[field];
    const origin = inside(at, `tls.clientValidation.${field}`);
    return (name && secretMistake(cluster, parseQualified(name, namespace), key, origin)) || [];
  })[0];
}

/** An ExtensionService counts as missing while one of its Services is. */
function serverMistake({ cluster, namespace: own, host, at }: Subject): Mistake | undefined {
  const { name, namespace = own } = host.authorization?.extensionRef ?? {};
  if (!name) return undefined;
  const isMissing = (id: Id) => !cluster.any(id) && !absenceOf(cluster, id);
  const origin = inside(at, 'authorization.extensionRef');
  const server = idOf('ExtensionService', namespace, name);
  if (isMissing(server))
    return { origin, why: `${notFound(cluster, server)}. Create it, or correct the name.` };
  const services = fieldAt(cluster.any(server)?.raw, 'spec.services');
  const lacking = (Array.isArray(services) ? services : [])
    .map((one) => idOf('Service', namespace, String(fieldAt(one, 'name'))))
    .find(isMissing);
  return lacking
    ? {
        origin,
        why: `${label(server)} is invalid: ${notFound(cluster, lacking)}. Create it, or correct the name.`,
      }
    : undefined;
}

function providerMistake({ cluster, namespace, host, at }: Subject): Mistake | undefined {
  const providers = host.jwtProviders ?? [];
  if (providers.filter((one) => one.default).length > 1)
    return {
      origin: inside(at, 'jwtProviders'),
      why: 'more than one JWT provider is the default. Keep one.',
    };
  return providers.flatMap(({ name, remoteJWKS, localJWKS: local }, position) => {
    const origin = inside(at, 'jwtProviders', position);
    const mistake = (why: string) => ({ origin, why });
    if (providers.findIndex((one) => one.name === name) < position)
      return mistake(`two JWT providers are named ${name}. Rename one.`);
    if (Boolean(remoteJWKS?.uri) === Boolean(local?.secretName))
      return mistake(
        `the JWT provider ${name} must have exactly one of remoteJWKS and localJWKS. Give it one.`,
      );
    if (local?.secretName)
      return secretMistake(cluster, { namespace, name: local.secretName }, local.key, origin) ?? [];
    return /^https?:/i.test(remoteJWKS?.uri ?? '')
      ? []
      : mistake(`the keys of the JWT provider ${name} have no http or https URL. Write one.`);
  })[0];
}
