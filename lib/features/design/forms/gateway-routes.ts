import type { Form } from '@/lib/editing/design/form';
import { group, HALF, type FormPart } from '@/lib/editing/design/form-part';
import { FILTERS } from '../filters';
import { backendFields, filterForm } from './filters';

const kindOf = (place: FormPart) => place.root.textAt('kind');

export function routeForm(route: FormPart): Form {
  const hasHosts = !['TCPRoute', 'UDPRoute'].includes(kindOf(route));
  const hosts = route.within('spec').input('texts', 'hostnames', 'Host names', {
    placeholder: 'Any that the listener takes',
    hint: 'Separate several with commas.',
  });
  return { title: kindOf(route), fields: hasHosts ? [hosts] : [] };
}

export function parentForm(parent: FormPart): Form {
  return {
    title: 'Attachment',
    fields: [
      parent.text('name', parent.textAt('kind') || 'Gateway', HALF),
      parent.text('namespace', 'Namespace', {
        ...HALF,
        placeholder: parent.root.textAt('metadata', 'namespace'),
      }),
      parent.text('sectionName', 'Listener', { ...HALF, placeholder: 'All that admit it' }),
      parent.number('port', 'Port', { ...HALF, placeholder: 'Any' }),
    ],
  };
}

export function ruleForm(rule: FormPart): Form {
  const name = rule.text('name', 'Rule name', {
    hint: 'Policies can refer to a rule by its name.',
  });
  if (kindOf(rule) !== 'HTTPRoute') return { title: 'Rule', fields: [group('Name', [name])] };
  const timeouts = [
    rule.text(['timeouts', 'request'], 'Request timeout', { ...HALF, placeholder: '30s' }),
    rule.text(['timeouts', 'backendRequest'], 'Backend timeout', { ...HALF, placeholder: '10s' }),
  ];
  return { title: 'Rule', fields: [group('Timeouts and name', [...timeouts, name])] };
}

export function backendForm(ref: FormPart): Form {
  const kind = kindOf(ref);
  const context = { name: ref.root.textAt('metadata', 'name') };
  const additions = FILTERS.filter(
    ({ grpc, answers }) => !answers && (kind === 'HTTPRoute' || grpc),
  ).flatMap(({ title, gateway }) => (gateway ? { label: title, value: gateway(context) } : []));
  const filters = ref.rows('filters', 'Filters', additions, filterForm);
  return {
    title: 'Backend',
    fields: [
      ...backendFields(ref).toSpliced(-1, 0, ref.number('weight', 'Weight', { placeholder: '1' })),
      ...(['HTTPRoute', 'GRPCRoute'].includes(kind)
        ? [group('Filters for this backend alone', [filters])]
        : []),
    ],
  };
}
