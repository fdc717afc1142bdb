import { type Amender, at, written } from '@/lib/editing/amender';
import { setting } from '@/lib/model/remedy';

export const amender: Amender = {
  handles: ({ route }) => route.group === 'route.openshift.io',
  replaceHost: (site, _, host) => [setting(`Use host ${host}`, at(site, 'spec.host'), host)],
  replacePath: (site, _, { kind, value }) =>
    kind === 'segments' ? [setting(`Match the prefix ${value}`, at(site, 'spec.path'), value)] : [],
  acceptTls: (site) =>
    written(site, 'spec.tls')
      ? []
      : [
          setting('End TLS at the router, and keep plain HTTP', at(site, 'spec.tls'), {
            termination: 'edge',
            insecureEdgeTerminationPolicy: 'Allow',
          }),
        ],
  acceptPlain: (site) => [
    setting(
      'Redirect plain HTTP to HTTPS',
      at(site, 'spec.tls.insecureEdgeTerminationPolicy'),
      'Redirect',
    ),
  ],
};
