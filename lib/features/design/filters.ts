import type { HttpFilter } from '@/lib/apis/gateway-api/schemas/filters';
import {
  ADDED_PREFIX,
  type FilterBlock,
  type FilterContext,
  NEW_HOST,
} from '@/lib/editing/design/route';

/** No default maps two paths to one, and none leaves the request as it is. */
function urlRewrite({ prefixes: [prefix] = [], exact }: FilterContext): HttpFilter['urlRewrite'] {
  if (exact) return { path: { type: 'ReplaceFullPath', replaceFullPath: '/' } };
  if (!prefix) return { hostname: NEW_HOST };
  const replacePrefixMatch = prefix === '/' ? `${ADDED_PREFIX}/` : '/';
  return { path: { type: 'ReplacePrefixMatch', replacePrefixMatch } };
}

export const FILTERS: readonly (FilterBlock & {
  gateway?: (context: FilterContext) => HttpFilter;
})[] = [
  {
    id: 'rewrite',
    title: 'Rewrite',
    hint: 'Strip a prefix, or change the path or host',
    gateway: (context) => ({ type: 'URLRewrite', urlRewrite: urlRewrite(context) }),
  },
  {
    id: 'redirect',
    title: 'Redirect',
    hint: 'Send the client to HTTPS or another address',
    answers: true,
    // Sending HTTPS to HTTPS would loop on a Gateway, and do nothing on Traefik.
    gateway: ({ plain }) => ({
      type: 'RequestRedirect',
      requestRedirect: plain
        ? { scheme: 'https', statusCode: 301 }
        : { hostname: NEW_HOST, statusCode: 302 },
    }),
  },
  {
    id: 'request-headers',
    title: 'Request headers',
    hint: 'Set, add or remove what the backend gets',
    grpc: true,
    gateway: ({ name }) => ({
      type: 'RequestHeaderModifier',
      requestHeaderModifier: { set: [{ name: 'X-Route', value: name }] },
    }),
  },
  {
    id: 'response-headers',
    title: 'Response headers',
    hint: 'Set, add or remove what the client gets',
    grpc: true,
    gateway: () => ({
      type: 'ResponseHeaderModifier',
      responseHeaderModifier: { set: [{ name: 'X-Content-Type-Options', value: 'nosniff' }] },
    }),
  },
  {
    id: 'mirror',
    title: 'Mirror',
    hint: 'Send a copy of each request to another Service',
    grpc: true,
    gateway: ({ name, backend = { name, port: 80 } }) => ({
      type: 'RequestMirror',
      requestMirror: { backendRef: { ...backend, name: `${backend.name}-shadow` } },
    }),
  },
  {
    id: 'cors',
    title: 'CORS',
    hint: 'Let pages on other origins call it',
    gateway: () => ({ type: 'CORS', cors: { allowOrigins: ['https://app.example.com'] } }),
  },
  {
    id: 'basic-auth',
    title: 'Password',
    hint: 'Ask for a user and password (Traefik)',
  },
  {
    id: 'allow-list',
    title: 'IP allow list',
    hint: 'Admit only some addresses (Traefik)',
  },
  {
    id: 'rate-limit',
    title: 'Rate limit',
    hint: 'Cap requests a second (Traefik)',
  },
  {
    id: 'extension',
    title: 'Extension',
    hint: "Refer to a filter of the controller's own",
    grpc: true,
    gateway: ({ name }) => ({
      type: 'ExtensionRef',
      extensionRef: { group: 'example.com', kind: 'RouteFilter', name },
    }),
  },
];
