import { certificateIn } from '@/lib/apis/certificates/secret';
import { nearNames } from '@/lib/base/text/nearest';
import type { Cluster } from '@/lib/model/cluster';
import type { Filter } from '@/lib/model/filter';
import type { Certificate } from '@/lib/model/front-door';
import type { Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import { namesIn } from '../static/options';
import { Build } from './build';
import type { Installation } from './installation';
import { follow, type Reference } from './references';
import { idleStore, theDefault } from './tls-defaults';

/** The TLS settings of a router. */
export interface RouterTls {
  mode: 'terminate' | 'passthrough';
  certificates: Certificate[];
  options?: Reference<'TLSOption'>;
}

/** What a client gets for a name that no route has a certificate for. */
export function defaultCertificates(
  cluster: Cluster,
  installation: Installation,
  origin: Origin,
): Certificate[] {
  const store = theDefault(cluster, installation, 'TLSStore');
  const { certificates = [], defaultCertificate, defaultGeneratedCert } = store?.body.spec ?? {};
  const at = (field: string) => ({ object: store?.id ?? '', field: `spec.${field}` });
  const stored = (name: string, field: string) =>
    certificateIn(cluster, {
      namespace: store?.namespace ?? '',
      name,
      nameAt: at(`${field}.secretName`),
      hosts: [],
      stage: 'listener',
    });
  const listed = certificates.map(({ secretName }, n) => stored(secretName, `certificates[${n}]`));
  if (defaultCertificate)
    return [...listed, stored(defaultCertificate.secretName, 'defaultCertificate')];
  const resolver = defaultGeneratedCert?.resolver;
  if (resolver)
    return [...listed, resolved(installation, resolver, at('defaultGeneratedCert.resolver'))];
  const assumption =
    'Traefik serves its self-signed default certificate, unless another route or file brings one for this name.';
  const insteadOf = idleStore(cluster, installation);
  const source = "Traefik's self-signed default";
  return [...listed, { origin, source, assumption, selfSigned: true, insteadOf }];
}

/** The certificate that Traefik obtains by ACME. */
export function resolved(
  { options, assumed }: Installation,
  name: string,
  origin: Origin,
): Certificate {
  const known = namesIn(options, 'certificatesResolvers');
  const source = `resolver ${name}`;
  if (assumed || known.includes(name))
    return {
      origin,
      source,
      issuer: source,
      assumption: `The resolver ${name} is taken to have obtained a certificate.`,
    };
  const meant = known.length === 1 ? known : nearNames(name, known);
  return {
    origin,
    source,
    fault: {
      code: 'certificate-resolver-not-found',
      stage: 'listener',
      severity: 'error',
      origin,
      message: `${label(origin.object)} gets no certificate, since Traefik has no resolver named ${name}. ${meant[0] ? `Did you mean ${meant[0]}?` : 'Add it to certificatesResolvers.'}`,
      remedies: () =>
        origin.object === options.source.at.object
          ? []
          : meant.map((one) => setting(`Use resolver ${one}`, origin, one)),
    },
  };
}

/** What a router's TLSOption asks of clients. `faults` are why there is no such option. */
export function tlsOptionsOf(outer: Build, reference: Reference<'TLSOption'> | undefined) {
  const { cluster, installation, provider, route } = outer;
  const build = new Build(cluster, installation, provider, route);
  const isDefault = !reference || reference.qualified === 'default';
  const found = isDefault
    ? theDefault(cluster, installation, 'TLSOption')
    : follow(build, reference);
  const option = typeof found === 'object' ? found : undefined;
  const strict =
    option?.body.spec.sniStrict &&
    `${label(option.id)} refuses names that have no certificate. This one is taken to have one.`;
  return {
    name: isDefault ? undefined : reference.qualified,
    faults: build.faults,
    uses: option ? [option.id] : [...build.uses],
    assumptions: [...build.assumptions, ...(strict ? [strict] : [])],
    filters: option ? clientGate(option) : [],
  };
}

function clientGate({ id, body: { spec } }: ResourceOf<'TLSOption'>): Filter[] {
  const type = spec.clientAuth?.clientAuthType;
  const isRequired = type ? type.startsWith('Require') : spec.clientAuth?.secretNames?.length;
  if (!isRequired) return [];
  const origin = { object: id, field: 'spec.clientAuth' };
  const demand = 'come with a client certificate';
  // Unless it is verified, a certificate that the client made itself will do.
  const isOpen = type === 'RequireAnyClientCert';
  const name = label(id);
  return [{ type: 'gate', purpose: 'authentication', demand, status: 0, isOpen, origin, name }];
}
