import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { impactOf } from '@/lib/analysis/impact/impact';
import { exposureRows } from '@/lib/features/exposure/rows';
import { conditionsOf } from '@/lib/model/reported-status';
import { changesOf, endpoints, modelOf, object, service } from '@/lib/testing/scenario';
import { tlsSecret } from '@/lib/testing/tls';

const contour = fs.readFileSync(new URL('scenarios/shared/contour.yaml', import.meta.url), 'utf8');
const common = [
  contour,
  tlsSecret('museum/cert'),
  object('v1', 'Secret', 'museum/authority', { stringData: { 'ca.crt': 'placeholder' } }),
  object('projectcontour.io/v1alpha1', 'ExtensionService', 'museum/doorman', {
    spec: { services: [{ name: 'site-next', port: 80 }] },
  }),
];

const proxy = (name, spec, status = undefined) =>
  object('projectcontour.io/v1', 'HTTPProxy', name, { spec, status });
const to = (name, more = {}) => ({ services: [{ name, port: 80 }], ...more });
const root = (spec, host = {}, status = undefined) =>
  proxy('museum/root', { virtualhost: { fqdn: 'museum.example.com', ...host }, ...spec }, status);
const includes = [{ name: 'booking', namespace: 'tickets', conditions: [{ prefix: '/tickets' }] }];
const booking = (route = to('booking')) => proxy('tickets/booking', { routes: [route] });

const tls = { secretName: 'cert' };
const authorization = { extensionRef: { name: 'doorman' } };
const staff = { name: 'staff', remoteJWKS: { uri: 'https://login.example.com/keys' } };

describe('the Valid condition', () => {
  function valid(name, ...objects) {
    const model = modelOf(common, ...objects);
    const [pair, ...others] = conditionsOf(model, model.snapshot.get(`HTTPProxy/${name}`));
    expect(others).toEqual([]);
    return pair;
  }

  test('stands beside the first error that Contour reports', () => {
    const error = { type: 'ServiceError', status: 'True', reason: 'ServiceUnresolvedReference' };
    const conditions = [
      { type: 'Valid', status: 'False', reason: 'ErrorPresent', errors: [error] },
    ];
    expect(valid('museum/root', root({ routes: [to('site')] }, {}, { conditions }))).toMatchObject({
      type: 'Valid',
      computed: { status: 'True' },
      reported: { status: 'False', reason: 'ServiceUnresolvedReference' },
    });
  });

  test('is false only for the HTTPProxy that holds the mistake', () => {
    const objects = [root({ includes }), booking(to('gone'))];
    expect(valid('museum/root', objects).computed.status).toBe('True');
    expect(valid('tickets/booking', objects).computed.status).toBe('False');
  });

  test('is false for an orphan', () => {
    expect(valid('tickets/booking', booking()).computed.reason).toBe('Orphaned');
  });

  test('does not depend on pods', () => {
    const idle = [
      service('museum/idle', { selector: { app: 'idle' } }),
      endpoints('museum/idle', [false]),
    ];
    expect(valid('museum/root', idle, root({ routes: [to('idle')] })).computed.status).toBe('True');
  });
});

describe("Exposure's authentication", () => {
  const stateOf = (...objects) => [
    ...new Set(
      exposureRows(modelOf(...objects))
        .filter(({ route, answer }) => route === 'HTTPProxy/tickets/booking' && !answer)
        .map(({ authentication }) => authentication.state),
    ),
  ];
  const checking = (clientValidation) => ({ tls: { ...tls, clientValidation } });
  const office = (source) => ({ ipAllowPolicy: [{ cidr: '10.0.0.0/8', source }] });
  const byDefault = { tls, jwtProviders: [{ ...staff, default: true }] };
  const required = { jwtVerificationPolicy: { require: 'staff' } };

  test.each([
    ['none', { tls }, {}],
    ['required', { tls, authorization }, {}],
    ['none', { tls, authorization }, { authPolicy: { disabled: true } }],
    ['none', { tls, authorization }, { permitInsecure: true }],
    ['required', byDefault, {}],
    ['none', byDefault, { jwtVerificationPolicy: { disabled: true } }],
    ['none', byDefault, { permitInsecure: true }],
    ['none', { tls, jwtProviders: [staff] }, {}],
    ['required', { tls, jwtProviders: [staff] }, required],
    ['none', { tls }, required],
    ['required', checking({ caSecret: 'authority' }), {}],
    ['none', checking({ caSecret: 'authority', optionalClientCertificate: true }), {}],
    ['none', checking({ caSecret: 'authority', skipClientCertValidation: true }), {}],
    ['none', checking({}), {}],
    ['restricted', office('Remote'), {}],
    ['none', office('Peer'), { ipDenyPolicy: [{ cidr: '192.0.2.1', source: 'Peer' }] }],
  ])('is %s below the host %j, for the route %j', (state, host, route) => {
    expect(stateOf(common, root({ includes }, host), booking(to('booking', route)))).toEqual([
      state,
    ]);
  });

  test.each([
    ['Peer', 'restricted'],
    ['Remote', 'unknown'],
  ])('of a list of %s addresses is %s where X-Forwarded-For is believed', (source, state) => {
    const trusting = [
      contour.replace('[serve]', '[serve, --contour-config-name=main]'),
      object('projectcontour.io/v1alpha1', 'ContourConfiguration', 'projectcontour/main', {
        spec: { envoy: { network: { numTrustedHops: 1 } } },
      }),
    ];
    expect(stateOf(trusting, root({ includes }, office(source)), booking())).toEqual([state]);
  });
});

describe('the impact of a change to a root', () => {
  const routes = [to('site')];
  function changes(host, changed) {
    const before = modelOf(common, root({ routes, includes }, host), booking());
    return impactOf(before, before.overlay(changesOf(changed))).changes.map(
      ({ kinds, request }) => `${kinds.join('+')} ${request.url}`,
    );
  }

  test('is none where nothing is served otherwise', () => {
    expect(
      changes({}, root({ routes: [to('site', { conditions: [{ prefix: '/' }] })], includes })),
    ).toEqual([]);
  });

  test('reaches the routes of an include that is removed', () => {
    expect(changes({}, root({ routes }))).toEqual([
      'taken-over+backend http://museum.example.com/tickets',
    ]);
  });

  test('names included routes that lose their authorization', () => {
    expect(changes({ tls, authorization }, root({ routes, includes }, { tls }))).toEqual([
      'authentication-lost https://museum.example.com/',
      'authentication-lost https://museum.example.com/tickets',
    ]);
  });
});
