import { z } from 'zod';
import { isMapping } from '@/lib/base/data';
import type { FormEntry } from '@/lib/editing/design/designer';
import type { Form, FormField } from '@/lib/editing/design/form';
import { group, HALF, type FormPart, type Variant } from '@/lib/editing/design/form-part';
import { middleware } from '../schemas/middleware';
import { middlewareV2 } from '../schemas/middleware-v2';
import { matchFields } from './match-form';

function ingressRouteForm(route: FormPart): Form {
  const spec = route.within('spec');
  const tls = spec.within('tls');
  const hasTls = tls.get() !== undefined;
  return {
    title: 'IngressRoute',
    fields: [
      spec.input('texts', 'entryPoints', 'Entry points', {
        ...HALF,
        placeholder: 'The default ones',
      }),
      spec.variant(
        'TLS',
        hasTls ? 'On' : 'Off',
        [
          ['Off', [['tls', undefined]]],
          ['On', [['tls', {}]]],
        ],
        HALF,
      ),
      ...(hasTls
        ? [
            tls.text('secretName', 'Certificate Secret', {
              ...HALF,
              placeholder: "Traefik's default",
            }),
            tls.text('certResolver', 'Or a resolver', HALF),
          ]
        : []),
    ],
  };
}

function routerForm(router: FormPart, syntax?: string): Form {
  return {
    title: 'Rule',
    fields: [
      ...matchFields(router, syntax === 'v2' ? 'v2' : 'v3'),
      router.number('priority', 'Priority', { placeholder: "The match's length" }),
    ],
  };
}

function serviceForm(service: FormPart): Form {
  return {
    title: 'Backend',
    fields: [
      service.text('name', 'Service', HALF),
      service.input('port', 'port', 'Port', HALF),
      service.number('weight', 'Weight', { ...HALF, placeholder: '1' }),
      service.choice('scheme', 'Scheme', ['http', 'https', 'h2c'], {
        ...HALF,
        absent: 'By the port',
      }),
      group('Sticky sessions and transport', [
        service.text(['sticky', 'cookie', 'name'], 'Cookie', HALF),
        service.text('serversTransport', 'ServersTransport', HALF),
      ]),
    ],
  };
}

function middlewareRefForm(ref: FormPart): Form {
  return {
    title: 'Middleware',
    fields: [ref.text('name', 'Name', HALF), ref.text('namespace', 'Namespace', HALF)],
  };
}

/** There are some twenty kinds of middleware, so their forms come from their schema. */
function middlewareForm(object: FormPart): Form {
  const schemas = membersOf(
    membersOf(
      object.textAt('apiVersion').startsWith('traefik.containo.us/') ? middlewareV2 : middleware,
    ).get('spec'),
  );
  const spec = object.within('spec');
  const written = spec.get();
  const types = Object.keys(isMapping(written) ? written : {});
  const options = [...schemas.keys()]
    .sort()
    .map((type): Variant => [
      type,
      [
        [type, {}],
        ...types.filter((old) => old !== type).map((old): [string, unknown] => [old, undefined]),
      ],
    ]);
  const fields = types.flatMap((type) => fieldsFrom(schemas.get(type), spec.within(type)));
  const isSet = (field: FormField) => !group('', [field]).folded;
  // Those that are set come first. A short form shows the rest too.
  const rest = fields.filter((field) => !isSet(field));
  return {
    title: 'Middleware',
    fields: [
      spec.variant('Type', types[0] ?? '', options),
      ...(fields.length > 6 ? [...fields.filter(isSet), group('More settings', rest)] : fields),
    ],
  };
}

const unwrapped = (schema: unknown) => (schema instanceof z.ZodOptional ? schema.unwrap() : schema);

function membersOf(schema: unknown): Map<string, unknown> {
  const inner = unwrapped(schema);
  return new Map(inner instanceof z.ZodObject ? Object.entries(inner.shape) : []);
}

function fieldsFrom(schema: unknown, place: FormPart): FormField[] {
  return [...membersOf(schema)].flatMap(([key, member]): FormField | FormField[] => {
    const inner = unwrapped(member);
    const label = key
      .replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`)
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .replace(/^./, (letter) => letter.toUpperCase());
    if (inner instanceof z.ZodObject) return group(label, fieldsFrom(inner, place.at(key)));
    if (inner instanceof z.ZodBoolean) return place.input('flag', key, label);
    if (inner instanceof z.ZodNumber) return place.number(key, label);
    if (inner instanceof z.ZodUnion) return place.input('port', key, label);
    if (inner instanceof z.ZodRecord)
      return inner.valueType instanceof z.ZodString ? place.input('map', key, label) : [];
    if (!(inner instanceof z.ZodArray)) return place.text(key, label);
    if (!(inner.element instanceof z.ZodObject)) return place.input('texts', key, label);
    const value = { name: place.freeName(key, 'name') };
    return place.rows(key, label, [{ label: 'Add one', value }], (row) => ({
      fields: fieldsFrom(inner.element, row),
    }));
  });
}

export const forms: FormEntry[] = [
  [['IngressRoute'], '', ingressRouteForm],
  [['IngressRoute'], 'spec.routes.#', routerForm],
  [['IngressRoute'], 'spec.routes.#.services.#', serviceForm],
  [['IngressRoute'], 'spec.routes.#.middlewares.#', middlewareRefForm],
  [['Middleware'], '', middlewareForm],
];
