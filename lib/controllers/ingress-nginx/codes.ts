import type { Catalogue } from '@/lib/model/fault';

export const codes = {
  'not-watched': ['Not watched', 'ingress-nginx watches other namespaces only.'],
  'canary-unattached': [
    'Canary without a main rule',
    'No main Ingress has the host, path and path type of the canary.',
  ],
} satisfies Catalogue;

declare module '@/lib/model/fault' {
  interface Codes extends Record<keyof typeof codes, true> {}
}
