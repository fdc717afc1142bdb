import { ingress, NGINX, nginxController } from './ingress';
import { traefikWith } from './migration';
import { edge, httpRoute, object, prefixRule, service, yamlOf } from './scenario';

/** Each credential has this in it. The rest tells where a leaked one was written. */
const PLANTED = /\w*zq7\w*/gi;

/** A cluster with a credential of its own in each place that can hold one: long ones, short ones, and ones that need escaping. */
function planted(token, backend) {
  const to = [{ name: backend, port: 80 }];
  const route = (name, ...rules) =>
    httpRoute(`shop/${name}`, rules, { hostnames: [`${name}.example.com`] });
  const matching = (match) => ({ matches: [match], backendRefs: to });
  const modifier = (type, key, name, value) => ({ type, [key]: { set: [{ name, value }] } });
  const nginx = (name, annotations, host = name) =>
    ingress(`shop/${name}`, { [`${host}.example.com/`]: backend }, { nginx: annotations });
  const traefik = (kind, name, spec) =>
    object('traefik.io/v1alpha1', kind, `shop/${name}`, { spec });
  const ingressRoute = (name, match, ...middlewares) =>
    traefik('IngressRoute', name, {
      entryPoints: ['web'],
      routes: [
        {
          kind: 'Rule',
          match: `Host(\`${name}.example.com\`)${match}`,
          middlewares: middlewares.map((one) => ({ name: one })),
          services: to,
        },
      ],
    });
  const hook = matching({ queryParams: [{ name: 'token', value: token('a') }] });
  return [
    ...edge(),
    NGINX,
    ...nginxController([`--proxy-password=${token('b')}`], {
      'global-auth-url': `http://sso.shop.svc/?api_key=${token('c')}`,
    }),
    ...traefikWith(`--providers.redis.password=${token('d')}`),
    ...['web', 'next'].map((name) => service(`shop/${name}`)),
    route('query', hook),
    httpRoute('shop/twin', [hook], { hostnames: ['query.example.com'] }),
    route(
      'header',
      matching({ headers: [{ name: 'Authorization', value: `Bearer ${token('e')}` }] }),
    ),
    route('cookie', matching({ headers: [{ name: 'Cookie', value: `sid=${token('f')}` }] })),
    route(
      'regex',
      matching({
        headers: [{ type: 'RegularExpression', name: 'X-Api-Key', value: `^${token('g')}[0-9]+$` }],
      }),
      matching({
        queryParams: [
          { type: 'RegularExpression', name: 'token', value: `(${token('h')}|${token('i')})` },
        ],
      }),
    ),
    route(
      'bad-regex',
      matching({
        headers: [{ type: 'RegularExpression', name: 'X-Token', value: `(${token('j')}` }],
      }),
    ),
    route('broken', {
      matches: [{ queryParams: [{ name: 'access_token', value: token('k') }] }],
      backendRefs: [{ name: backend, port: 8080 }],
    }),
    route(
      'set',
      prefixRule('/', backend, {
        filters: [
          modifier('RequestHeaderModifier', 'requestHeaderModifier', 'X-Api-Key', token('l')),
          modifier(
            'ResponseHeaderModifier',
            'responseHeaderModifier',
            'Set-Cookie',
            `id=${token('m')}`,
          ),
        ],
      }),
    ),
    route('refused', { matches: [{ path: { value: `hook?token=${token('n')}` } }] }),
    nginx('auth', { 'auth-url': `https://ann:${token('o')}@sso.example.org/check` }),
    nginx('signin', {
      'auth-url': `https://sso.example.org/check?token=${token('p')}`,
      'auth-signin': `https://sso.example.org/in?client_secret=${token('q')}`,
    }),
    nginx('moved', { 'permanent-redirect': `https://new.example.org/?token=${token('r')}` }),
    nginx('rewrite', {
      'rewrite-target': `/in?api_key=${token('s')}`,
      'enable-global-auth': 'false',
    }),
    nginx('mirror', { 'mirror-target': `https://copy.example.org/?token=${token('t')}` }),
    nginx('snippet', { 'configuration-snippet': `proxy_set_header X-Token "${token('u')}";` }),
    nginx('main', { 'enable-global-auth': 'false' }),
    nginx(
      'canary',
      { canary: 'true', 'canary-by-header': 'X-Api-Key', 'canary-by-header-value': token('v') },
      'main',
    ),
    ingressRoute(
      'rule',
      ` && Header(\`X-Token\`, \`${token('w')}\`) && Query(\`api_key\`, \`${token('x')}\`)`,
    ),
    ingressRoute('bad-rule', ` && Headers(\`X-Token\`, \`${token('y')}\`)`),
    ingressRoute('added', '', 'headers', 'plugin', 'forward'),
    ingressRoute('sent-on', '', 'redirect'),
    traefik('Middleware', 'headers', {
      headers: { customRequestHeaders: { 'X-Secret': token('z') } },
    }),
    traefik('Middleware', 'plugin', {
      plugin: { jwt: { secret: token('A'), keys: [token('B')] } },
    }),
    traefik('Middleware', 'forward', {
      forwardAuth: { address: `http://sso/?token=${token('C')}` },
    }),
    traefik('Middleware', 'redirect', {
      redirectRegex: { regex: '.*', replacement: `https://new.example.org/?token=${token('D')}` },
    }),
    object('v1', 'Secret', 'shop/login', { stringData: { password: token('E') } }),
  ];
}

const SHAPES = {
  long: (place, version) => `${place}zq7${version}4f9c81d2`,
  short: (place, version) => `${place}zq7${version}`,
  escaped: (place, version) => `k%2F,${place}zq7${version}~9=`,
};

/** For each shape of credential: the cluster, and a change to each of its credentials and backends. */
export const PLANTED_CLUSTERS = Object.entries(SHAPES).map(([shape, token]) => {
  const objects = planted((place) => token(place, 1), 'web');
  const hosts = new Set(yamlOf(objects).match(/[\w-]+\.example\.com/g));
  return {
    shape,
    source: yamlOf(objects),
    change: yamlOf(
      planted((place) => token(place, 2), 'next').filter(({ kind }) => kind !== 'Secret'),
    ),
    ids: objects.map(({ kind, metadata }) =>
      [kind, metadata.namespace, metadata.name].filter(Boolean).join('/'),
    ),
    requests: [...hosts].map((host) => ({ url: `http://${host}/` })),
  };
});

/** Each planted credential in an output, with the text before it. */
export function leaksIn(text) {
  return Array.from(text.matchAll(PLANTED), ({ index, 0: found }) =>
    text.slice(Math.max(0, index - 90), index + found.length),
  );
}
