import type { z } from 'zod';
import { type FieldPath, formatField } from '@/lib/base/field';
import { childOf, fieldsOf, schemaAt } from './shape';
import { closest } from './suggest';

/** Spellings from older APIs and from neighbouring kinds, with today's field. */
const FORMER_NAMES = new Map([
  ['serviceName', 'service.name'],
  ['servicePort', 'service.port.number'],
  ['backend', 'defaultBackend'],
  ['forwardTo', 'backendRefs'],
  ['backends', 'backendRefs'],
  ['services', 'backendRefs'],
  ['gateways', 'parentRefs'],
  ['hosts', 'hostnames'],
  ['controller', 'controllerName'],
  ['routes', 'allowedRoutes'],
  ['rules', 'routes'],
  ['rule', 'match'],
]);

const MAX_LISTED = 8;

/** Why `key` can't stand in the mapping at `path`, and what was probably meant. */
export function explainUnknownField(root: z.ZodType, path: FieldPath, key: string): string {
  const where = path.length ? `in ${formatField(path)}` : 'at the top level';
  return `There is no field "${key}" ${where}. ${advice(root, path, key)}`.trim();
}

function advice(root: z.ZodType, path: FieldPath, key: string): string {
  const fields = fieldsOf(schemaAt(root, path));
  const names = Object.keys(fields);

  const renamed = FORMER_NAMES.get(key);
  if (renamed && names.includes(renamed.replace(/\..*/, ''))) return `Did you mean ${renamed}?`;

  const has = (schema: z.core.$ZodType | undefined) => Object.hasOwn(fieldsOf(schema), key);
  const child = Object.entries(fields).find(
    ([name, field]) => name !== 'status' && (has(field) || has(childOf(field, 0))),
  );
  const parentPath = path.slice(0, typeof path.at(-1) === 'number' ? -2 : -1);
  const isParents = path.length > 0 && has(schemaAt(root, parentPath));

  const meant = closest(key, names);
  const isSlip = meant && Math.abs(meant.length - key.length) <= 1;
  if (meant && (isSlip || !(child || isParents))) return `Did you mean ${meant}?`;
  if (child) return `It belongs under ${child[0]}: check its indentation.`;
  if (isParents) return 'It belongs one level further out: check its indentation.';
  return names.length && names.length <= MAX_LISTED
    ? `The fields here are ${names.join(', ')}.`
    : '';
}
