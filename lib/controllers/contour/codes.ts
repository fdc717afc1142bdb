import type { Catalogue } from '@/lib/model/fault';

export const codes = {
  'httpproxy-not-watched': [
    'Not taken by Contour',
    'No Contour takes the object, because of its class or its namespace.',
  ],
  'httpproxy-orphaned': [
    'Orphaned HTTPProxy',
    'It has no virtualhost, and no root includes it, so it serves nothing.',
  ],
  'httpproxy-duplicate-fqdn': [
    'Host has two roots',
    'Two HTTPProxies have one fqdn, and Contour drops both.',
  ],
  'httpproxy-root-invalid': [
    'Invalid virtual host',
    'Something in the virtualhost or tcpproxy makes Contour drop the whole host, on HTTP too.',
  ],
  'httpproxy-route-invalid': [
    'Invalid route',
    'One invalid route drops every route of its HTTPProxy, and of those that it includes.',
  ],
  'httpproxy-include-invalid': [
    'Include is skipped',
    "An include has invalid conditions or an earlier one's, or closes a cycle.",
  ],
  'httpproxy-include-not-found': [
    'Include leads nowhere',
    'The included HTTPProxy is missing or is a root, so its conditions get a 502.',
  ],
  'httpproxy-guard-ignored': [
    'Guard does not work',
    'The host is served, but a check of its clients does not hold as it is written.',
  ],
  'certificate-not-delegated': [
    'Secret is not delegated',
    "A Secret in another namespace needs a TLSCertificateDelegation in that Secret's namespace.",
  ],
} satisfies Catalogue;

declare module '@/lib/model/fault' {
  interface Codes extends Record<keyof typeof codes, true> {}
}
