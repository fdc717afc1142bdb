import { z } from 'zod';
import { HEADER } from '@/lib/objects/schemas/metadata';
import { integer, text, texts } from '@/lib/objects/schemas/values';

/** Most of Traefik's settings are optional. */
export function settings<Shape extends z.ZodRawShape>(shape: Shape) {
  return z.strictObject(shape).partial();
}

export function traefikObject<Spec extends z.ZodType>(spec: Spec) {
  return z.strictObject({ ...HEADER, spec });
}

export const ref = z.strictObject({ name: text, namespace: text.optional() });
export const refs = z.array(ref);
export const count = integer.min(0);
export const domain = settings({ main: text, sans: texts });

/** The CRD's pattern, written so that it can't backtrack exponentially. */
export const duration = z.union([
  integer,
  text.regex(
    /^[0-9]+((ns|us|µs|ms|s|m|h)[0-9]+)*(ns|us|µs|ms|s|m|h)?$/,
    'must be a duration such as 30s or 1m30s',
  ),
]);

export type TraefikRef = z.infer<typeof ref>;
