import type { Catalogue } from '@/lib/model/fault';

export const codes = {
  'hidden-by-https-redirect': [
    'Hidden by an HTTPS redirect',
    "Another Ingress redirects the host to HTTPS, so Cilium serves none of this one's paths on plain HTTP.",
  ],
  'passthrough-with-path': [
    'Passthrough with a path',
    'Cilium passes TLS through only for a rule that has a host and the path /.',
  ],
} satisfies Catalogue;

declare module '@/lib/model/fault' {
  interface Codes extends Record<keyof typeof codes, true> {}
}
