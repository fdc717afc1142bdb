import type { Cluster } from '@/lib/model/cluster';
import type { ListenerTls } from '@/lib/model/front-door';
import { inside } from '@/lib/model/origin';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { Problem } from './conditions';
import type { Declared } from './declared';
import type { ListenerSpec } from './schemas/listener';
import { caBundleAt, type Checked, keyPairAt } from './tls-references';

export interface CheckedTls {
  tls?: ListenerTls;
  references: Checked[];
  /** None of its certificates can be served. */
  noCertificate?: Problem;
  /** It must check clients, and has no CA to check them against. */
  noCa?: Problem;
}

export function listenerTls(
  cluster: Cluster,
  spec: ListenerSpec,
  { origin, hostname }: Declared,
  gateway: ResourceOf<'Gateway'> | undefined,
): CheckedTls {
  if (spec.protocol !== 'HTTPS' && spec.protocol !== 'TLS') return { references: [] };
  if (spec.tls?.mode === 'Passthrough')
    return { tls: { mode: 'passthrough', certificates: [] }, references: [] };
  const pairs = (spec.tls?.certificateRefs ?? []).map((ref, n) =>
    keyPairAt(cluster, ref, inside(origin, 'tls.certificateRefs', n), {
      hostname,
      invalid: 'InvalidCertificateRef',
      stage: 'listener',
    }),
  );
  const validation =
    gateway && spec.protocol === 'HTTPS' ? clientValidation(gateway, spec.port) : undefined;
  const bundles = (validation?.caCertificateRefs ?? []).map((ref, n) =>
    caBundleAt(
      cluster,
      ref,
      { object: gateway?.id ?? '', field: `${validation?.field}.caCertificateRefs[${n}]` },
      { wrongKind: 'InvalidCACertificateKind', stage: 'listener' },
    ),
  );
  const noCa = allFail(bundles);
  return {
    tls: {
      mode: 'terminate',
      certificates: pairs.map(({ certificate }) => certificate),
      clientCertificate:
        validation && (validation.mode === 'AllowInsecureFallback' ? 'optional' : 'required'),
    },
    references: [...pairs, ...bundles],
    noCertificate: allFail(pairs),
    noCa: noCa && { reason: 'NoValidCACertificate', fault: noCa.fault },
  };
}

/** The first problem, if no reference is without one. */
export function allFail(references: readonly Checked[]): Problem | undefined {
  return references.every(({ problem }) => problem) ? references[0]?.problem : undefined;
}

function clientValidation({ body: { spec } }: ResourceOf<'Gateway'>, port: number) {
  const frontend = spec.tls?.frontend;
  const position = frontend?.perPort?.findIndex((one) => one.port === port) ?? -1;
  const { validation } = frontend?.perPort?.[position]?.tls ?? frontend?.default ?? {};
  const field = `spec.tls.frontend.${position < 0 ? 'default' : `perPort[${position}].tls`}.validation`;
  return validation && { ...validation, field };
}
