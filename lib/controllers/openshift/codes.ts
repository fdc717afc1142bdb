import type { Catalogue } from '@/lib/model/fault';

export const codes = {
  'route-not-admitted': [
    'Route is not admitted',
    'The OpenShift router refuses the Route, for example because another namespace has its host.',
  ],
} satisfies Catalogue;

declare module '@/lib/model/fault' {
  interface Codes extends Record<keyof typeof codes, true> {}
}
