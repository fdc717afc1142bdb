import type { Form, FormField } from '@/lib/editing/design/form';
import { group, HALF, type FormPart } from '@/lib/editing/design/form-part';
import { certManager } from './gateways';

export function ingressForm(ingress: FormPart): Form {
  const spec = ingress.within('spec');
  const rules = spec.items('rules');
  const tls = {
    hosts: rules.flatMap((rule) => rule.textAt('host') || []),
    secretName: `${ingress.textAt('metadata', 'name')}-tls`,
  };
  return {
    title: 'Ingress',
    fields: [
      ...rules.map((rule, index) =>
        rule.text('host', rules.length > 1 ? `Host name ${index + 1}` : 'Host name', {
          placeholder: 'Any',
        }),
      ),
      spec.text('ingressClassName', 'Class', { placeholder: "The cluster's default" }),
      spec.rows('tls', 'TLS', [{ label: 'Add certificate', value: tls }], (row) => ({
        fields: [
          row.input('texts', 'hosts', 'Host names', HALF),
          row.text('secretName', 'Secret', HALF),
        ],
      })),
      certManager(ingress),
      group('Annotations', [
        ingress.within('metadata').input('map', 'annotations', 'One on each line'),
      ]),
    ],
  };
}

function backendFields(backend: FormPart): FormField[] {
  const service = backend.within('service');
  const port = service.within('port');
  return [
    service.text('name', 'Service', HALF),
    {
      ...service.input('port', 'port', 'Port', HALF),
      value: port.get('name') ?? port.get('number'),
      written: (value) =>
        value === undefined ? value : { [typeof value === 'number' ? 'number' : 'name']: value },
    },
  ];
}

export function ingressBackendForm(backend: FormPart): Form {
  return { title: 'Backend', fields: backendFields(backend) };
}

export function ingressPathForm(path: FormPart): Form {
  return {
    title: 'Rule',
    fields: [
      path.text('path', 'Path', HALF),
      path.choice('pathType', 'Path type', ['Prefix', 'Exact', 'ImplementationSpecific'], HALF),
    ],
  };
}
