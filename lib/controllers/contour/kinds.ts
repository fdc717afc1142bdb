import { kindsOf } from '@/lib/objects/kinds/kind';
import { httpProxy, tlsCertificateDelegation } from './schemas';

const descriptions = {
  virtualhost: 'Makes this a root: it has a host, and no other HTTPProxy may have the same.',
  fqdn: 'The host to serve. A wildcard covers one label.',
  'tls.passthrough': 'Leaves TLS to the backend. It needs a tcpproxy.',
  'tls.secretName': 'A Secret here, or namespace/name with a TLSCertificateDelegation there.',
  'spec.includes': "Other HTTPProxies whose routes are served here, below this entry's conditions.",
  'spec.routes': 'The most specific match wins, not the first. One invalid route drops them all.',
  'conditions.prefix':
    'A plain string prefix: /api takes /apis too. It follows the prefixes of the includes.',
  'conditions.regex': 'RE2, which must fit the whole path.',
  permitInsecure: 'Serves plain HTTP, where the host has TLS, instead of redirecting it.',
  'services.weight':
    'Once one Service has a weight, one without gets nothing. For a mirror it is a percentage.',
  'services.port': "The Service's own port number, not its targetPort.",
  replacePrefix:
    'Replaces the matched prefix. An entry with a prefix is used only for exactly that one.',
};

const MODELLED = {
  HTTPProxy: { schema: httpProxy, writtenAs: 'route', descriptions },
  TLSCertificateDelegation: {
    schema: tlsCertificateDelegation,
    writtenAs: 'referred',
    hasNoStatus: true,
  },
} as const;

export const CONTOUR_KINDS = [
  ...kindsOf({ group: 'projectcontour.io', versions: ['v1'] }, MODELLED),
  ...kindsOf({ group: 'projectcontour.io', versions: ['v1alpha1'] }, [
    'ContourDeployment',
    'ContourConfiguration',
    'ExtensionService',
  ]),
];

declare module '@/lib/objects/kinds/kind' {
  interface Bodies extends BodiesOf<typeof MODELLED> {}
}
