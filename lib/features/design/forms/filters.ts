import type { Form, FormField } from '@/lib/editing/design/form';
import { group, HALF, type FormPart } from '@/lib/editing/design/form-part';

export function backendFields(ref: FormPart): FormField[] {
  return [
    ref.text('name', 'Service'),
    ref.text('namespace', 'Namespace', {
      ...HALF,
      placeholder: ref.root.textAt('metadata', 'namespace'),
    }),
    ref.number('port', 'Port', HALF),
    group('Something other than a Service', [
      ref.text('group', 'API group', HALF),
      ref.text('kind', 'Kind', HALF),
    ]),
  ];
}

function headerModifier(place: FormPart): FormField[] {
  const list = (key: string, label: string, action: string) =>
    place.rows(
      key,
      label,
      [{ label: action, value: { name: place.freeName(key, 'X-Header'), value: 'value' } }],
      (row) => ({
        fields: [row.text('name', 'Name', HALF), row.text('value', 'Value', HALF)],
      }),
    );
  return [
    list('set', 'Set', 'Set a header'),
    list('add', 'Add to any that are there', 'Add a header'),
    place.input('texts', 'remove', 'Remove', { placeholder: 'Cookie, X-Debug' }),
  ];
}

function pathModifier(place: FormPart): FormField[] {
  const path = place.at('path');
  const isFull = path.get('type') === 'ReplaceFullPath';
  const member = isFull ? 'replaceFullPath' : 'replacePrefixMatch';
  const value = path.get(member) ?? '/';
  const chosen = path.get() ? (isFull ? 'Replace all of it' : 'Replace the prefix') : 'Keep it';
  return [
    place.variant(
      'Path',
      chosen,
      [
        ['Keep it', [['path', undefined]]],
        [
          'Replace the prefix',
          [['path', { type: 'ReplacePrefixMatch', replacePrefixMatch: value }]],
        ],
        ['Replace all of it', [['path', { type: 'ReplaceFullPath', replaceFullPath: value }]]],
      ],
      HALF,
    ),
    ...(path.get() ? [path.text(member, 'With', HALF)] : []),
  ];
}

const hostname = (place: FormPart) =>
  place.text('hostname', 'Host name', { placeholder: 'As requested' });

interface FilterForm extends Omit<Form, 'fields'> {
  member: string;
  fields(place: FormPart): FormField[];
}

const FORMS = new Map<string, FilterForm>(
  Object.entries({
    RequestHeaderModifier: {
      title: 'Request headers',
      member: 'requestHeaderModifier',
      fields: headerModifier,
    },
    ResponseHeaderModifier: {
      title: 'Response headers',
      member: 'responseHeaderModifier',
      fields: headerModifier,
    },
    URLRewrite: {
      title: 'Rewrite',
      hint: 'Changes what the backend gets. The client sees nothing of it.',
      member: 'urlRewrite',
      fields: (place) => [...pathModifier(place), hostname(place)],
    },
    RequestRedirect: {
      title: 'Redirect',
      hint: 'The gateway answers with another address, and no backend is asked.',
      member: 'requestRedirect',
      fields: (place) => [
        place.choice('scheme', 'Scheme', ['https', 'http'], { ...HALF, absent: 'As requested' }),
        place.choice('statusCode', 'Status', [301, 303, 307, 308], { ...HALF, absent: '302' }),
        { ...hostname(place), ...HALF },
        place.number('port', 'Port', { ...HALF, placeholder: "The scheme's" }),
        ...pathModifier(place),
      ],
    },
    RequestMirror: {
      title: 'Mirror',
      hint: 'A copy goes to this Service, and its answer is ignored.',
      member: 'requestMirror',
      fields: (place) => [
        ...backendFields(place.at('backendRef')),
        place.number('percent', 'Percent of requests', { placeholder: '100' }),
        group('As a fraction instead', [
          place.number(['fraction', 'numerator'], 'Numerator', HALF),
          place.number(['fraction', 'denominator'], 'Denominator', { ...HALF, placeholder: '100' }),
        ]),
      ],
    },
    CORS: {
      title: 'CORS',
      member: 'cors',
      fields: (place) => [
        place.input('texts', 'allowOrigins', 'Allowed origins'),
        place.input('texts', 'allowMethods', 'Allowed methods', {
          ...HALF,
          placeholder: 'PUT, DELETE',
        }),
        place.input('texts', 'allowHeaders', 'Allowed headers', {
          ...HALF,
          placeholder: 'Authorization',
        }),
        place.input('texts', 'exposeHeaders', 'Exposed headers', HALF),
        place.number('maxAge', 'Seconds to cache', { ...HALF, placeholder: '5' }),
        place.input('flag', 'allowCredentials', 'Allow cookies and other credentials'),
      ],
    },
    ExtensionRef: {
      title: 'Extension',
      hint: "An object of the controller's own, in the route's namespace.",
      member: 'extensionRef',
      fields: (place) => [
        place.text('group', 'API group', HALF),
        place.text('kind', 'Kind', HALF),
        place.text('name', 'Name'),
      ],
    },
    ExternalAuth: {
      title: 'External authentication',
      hint: "Only Gateway API's experimental channel has this filter.",
      member: 'externalAuth',
      fields: (place) => [
        place.choice('protocol', 'Protocol', ['HTTP', 'GRPC']),
        ...backendFields(place.at('backendRef')),
        ...(place.get('protocol') === 'GRPC'
          ? [place.within('grpc').input('texts', 'allowedHeaders', 'Headers to send')]
          : [
              place.within('http').text('path', 'Path'),
              place.within('http').input('texts', 'allowedHeaders', 'Headers to send', HALF),
              place
                .within('http')
                .input('texts', 'allowedResponseHeaders', 'Headers to copy back', HALF),
            ]),
        place.number(['forwardBody', 'maxSize'], 'Bytes of the body to send'),
      ],
    },
  } satisfies Record<string, FilterForm>),
);

export function filterForm(filter: FormPart): Form {
  const form = FORMS.get(filter.textAt('type'));
  if (!form)
    return { title: 'Filter', hint: 'Its type is not known. Edit it in the YAML.', fields: [] };
  return { title: form.title, hint: form.hint, fields: form.fields(filter.within(form.member)) };
}
