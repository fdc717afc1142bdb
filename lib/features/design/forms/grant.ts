import type { Form } from '@/lib/editing/design/form';
import { HALF, type FormPart } from '@/lib/editing/design/form-part';

export function grantForm(grant: FormPart): Form {
  const spec = grant.within('spec');
  const source = { group: 'gateway.networking.k8s.io', kind: 'HTTPRoute', namespace: 'default' };
  const sources = [
    'HTTPRoute',
    'GRPCRoute',
    'TLSRoute',
    'TCPRoute',
    'UDPRoute',
    'Gateway',
    'ListenerSet',
  ];
  return {
    title: 'ReferenceGrant',
    hint: 'Lets objects in other namespaces refer to objects in this one.',
    fields: [
      spec.rows('from', 'From', [{ label: 'Add source', value: source }], (row) => ({
        fields: [
          row.choice('kind', 'Kind', sources, HALF),
          row.text('namespace', 'Namespace', HALF),
        ],
      })),
      spec.rows(
        'to',
        'To',
        [{ label: 'Add target', value: { group: '', kind: 'Service', name: 'app' } }],
        (row) => ({
          fields: [
            row.choice('kind', 'Kind', ['Service', 'Secret', 'ConfigMap'], HALF),
            row.text('name', 'Name', { ...HALF, placeholder: 'All of them' }),
          ],
        }),
      ),
    ],
  };
}
