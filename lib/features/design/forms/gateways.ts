import type { Form, FormField } from '@/lib/editing/design/form';
import { group, HALF, type FormPart, type Variant } from '@/lib/editing/design/form-part';

/** cert-manager fills the Secret of each TLS host of an object that has one of these annotations. */
export function certManager(object: FormPart): FormField {
  const annotations = object.within('metadata').at('annotations');
  return group('Certificates from cert-manager', [
    annotations.text(['cert-manager.io/cluster-issuer'], 'ClusterIssuer', HALF),
    annotations.text(['cert-manager.io/issuer'], 'Or an Issuer', HALF),
  ]);
}

export function gatewayForm(gateway: FormPart): Form {
  return {
    title: 'Gateway',
    fields: [gateway.within('spec').text('gatewayClassName', 'Class'), certManager(gateway)],
  };
}

export function listenerForm(listener: FormPart): Form {
  const protocol = listener.textAt('protocol');
  const passes = listener.get('tls', 'mode') === 'Passthrough';
  const terminates = listener.get('tls') !== undefined && !passes;
  const hasHost = protocol !== 'TCP' && protocol !== 'UDP';
  const certificates = listener.within('tls').rows(
    'certificateRefs',
    'Certificates',
    [
      {
        label: 'Add certificate',
        value: { name: listener.at('tls').freeName('certificateRefs', 'tls') },
      },
    ],
    (ref) => ({
      fields: [
        ref.text('name', 'Secret', HALF),
        ref.text('namespace', 'Namespace', {
          ...HALF,
          placeholder: ref.root.textAt('metadata', 'namespace'),
        }),
      ],
    }),
  );
  return {
    title: 'Listener',
    fields: [
      listener.text('name', 'Name', HALF),
      listener.number('port', 'Port', HALF),
      listener.variant('Protocol', passes ? 'TLS passthrough' : protocol, protocols(listener), {
        ...HALF,
        key: 'protocol',
      }),
      ...(hasHost ? [listener.text('hostname', 'Host name', { ...HALF, placeholder: 'Any' })] : []),
      ...(terminates ? [certificates, certManager(listener.root)] : []),
      ...admission(listener.at('allowedRoutes')),
    ],
  };
}

/** Each protocol takes along the fields that it needs, and drops those that it forbids. */
function protocols(listener: FormPart): Variant[] {
  const terminates =
    listener.get('tls') !== undefined && listener.get('tls', 'mode') !== 'Passthrough';
  const tls = terminates
    ? listener.get('tls')
    : { certificateRefs: [{ name: `${listener.textAt('name')}-tls` }] };
  const port = (from: number, to: number): Variant[1] =>
    listener.get('port') === from ? [['port', to]] : [];
  const layer4 = (name: string): Variant => [
    name,
    [
      ['protocol', name],
      ['tls', undefined],
      ['hostname', undefined],
    ],
  ];
  return [
    ['HTTP', [['protocol', 'HTTP'], ['tls', undefined], ...port(443, 80)]],
    ['HTTPS', [['protocol', 'HTTPS'], ['tls', tls], ...port(80, 443)]],
    ['TLS', [['protocol', 'TLS'], ['tls', tls], [['tls', 'mode'], 'Terminate'], ...port(80, 443)]],
    ['TLS passthrough', [['protocol', 'TLS'], ['tls', { mode: 'Passthrough' }], ...port(80, 443)]],
    layer4('TCP'),
    layer4('UDP'),
  ];
}

function admission(allowed: FormPart): FormField[] {
  const from = allowed.textAt('namespaces', 'from') || 'Same';
  const names = new Map([
    ['Same', 'Its own namespace'],
    ['All', 'Every namespace'],
    ['Selector', 'Namespaces with labels'],
  ]);
  const selector = { matchLabels: { 'gateway-access': 'true' } };
  const labels = allowed.within('namespaces', 'selector').input('map', 'matchLabels', 'Labels');
  return [
    allowed.variant(
      'Admits routes from',
      names.get(from) ?? from,
      [
        ['Its own namespace', [['namespaces', undefined]]],
        ['Every namespace', [['namespaces', { from: 'All' }]]],
        ['Namespaces with labels', [['namespaces', { from: 'Selector', selector }]]],
      ],
      { key: 'namespaces' },
    ),
    ...(from === 'Selector' ? [labels] : []),
    group('Only some kinds of route', [
      allowed.rows(
        'kinds',
        'Kinds',
        [{ label: 'Add kind', value: { kind: 'HTTPRoute' } }],
        (row) => ({
          fields: [
            row.choice('kind', 'Kind', [
              'HTTPRoute',
              'GRPCRoute',
              'TLSRoute',
              'TCPRoute',
              'UDPRoute',
            ]),
          ],
        }),
      ),
    ]),
  ];
}
