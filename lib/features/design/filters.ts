import type { HttpFilter, MiddlewareSpec } from '@/lib/objects/schemas/kinds';
import type { Target } from './target';

/** What a filter's first values are taken from. */
export interface FilterContext {
  /** The route's name. */
  name: string;
  /** The rule's path prefixes, where its API can replace them. */
  prefixes?: readonly string[];
  /** The rule takes one exact path and no other. */
  exact?: boolean;
  /** The route is known to get no request over TLS. */
  plain?: boolean;
  /** Its Traefik is older than 2.11, which renamed the allow list. */
  oldNames?: boolean;
  backend?: Pick<Target, 'name' | 'port'> & { namespace?: string };
}

/** One thing that a rule can do to a request, in each API that has it. */
export interface FilterBlock {
  id: string;
  title: string;
  hint: string;
  gateway?: (context: FilterContext) => HttpFilter;
  /** GRPCRoute has it too. */
  grpc?: boolean;
  middleware?: (context: FilterContext) => MiddlewareSpec;
  /** It answers the request itself, so the rule keeps no backends. */
  answers?: boolean;
}

/** Stands for a value that only the user knows. The name is reserved, so it is nobody's. */
const NEW_HOST = 'new.example';
const ADDED_PREFIX = '/v1';

/** No default maps two paths to one, and none leaves the request as it is. */
function urlRewrite({ prefixes: [prefix] = [], exact }: FilterContext): HttpFilter['urlRewrite'] {
  if (exact) return { path: { type: 'ReplaceFullPath', replaceFullPath: '/' } };
  if (!prefix) return { hostname: NEW_HOST };
  const replacePrefixMatch = prefix === '/' ? `${ADDED_PREFIX}/` : '/';
  return { path: { type: 'ReplacePrefixMatch', replacePrefixMatch } };
}

export const FILTERS: readonly FilterBlock[] = [
  {
    id: 'rewrite',
    title: 'Rewrite',
    hint: 'Strip a prefix, or change the path or host',
    gateway: (context) => ({ type: 'URLRewrite', urlRewrite: urlRewrite(context) }),
    middleware({ prefixes = [] }) {
      // Traefik strips the first that fits, so a longer one goes before its own beginning.
      const own = prefixes.filter((each) => each !== '/').sort((a, b) => b.length - a.length);
      return own.length
        ? { stripPrefix: { prefixes: own } }
        : { addPrefix: { prefix: ADDED_PREFIX } };
    },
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
    middleware: ({ plain }) =>
      plain
        ? { redirectScheme: { scheme: 'https', permanent: true } }
        : {
            redirectRegex: {
              regex: '^https?://[^/]+/(.*)',
              replacement: `https://${NEW_HOST}/\${1}`,
            },
          },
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
    middleware: ({ name }) => ({ headers: { customRequestHeaders: { 'X-Route': name } } }),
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
    middleware: () => ({
      headers: { customResponseHeaders: { 'X-Content-Type-Options': 'nosniff' } },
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
    middleware: () => ({ headers: { accessControlAllowOriginList: ['https://app.example.com'] } }),
  },
  {
    id: 'basic-auth',
    title: 'Password',
    hint: 'Ask for a user and password (Traefik)',
    middleware: ({ name }) => ({ basicAuth: { secret: `${name}-users` } }),
  },
  {
    id: 'allow-list',
    title: 'IP allow list',
    hint: 'Admit only some addresses (Traefik)',
    middleware: ({ oldNames }) => ({
      [oldNames ? 'ipWhiteList' : 'ipAllowList']: { sourceRange: ['10.0.0.0/8'] },
    }),
  },
  {
    id: 'rate-limit',
    title: 'Rate limit',
    hint: 'Cap requests a second (Traefik)',
    middleware: () => ({ rateLimit: { average: 100, burst: 200 } }),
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
