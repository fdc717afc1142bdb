import { z } from 'zod';
import { accepts } from './accepts';

export const text = z.string();
export const texts = z.array(text);
export const textMap = z.record(text, text);
export const flag = z.boolean();
export const integer = z.int();
export const int32 = z.int32();
export const port = int32.min(1).max(65535);
export const intOrText = z.union([integer, text]);

/** Text within limits. No pattern is tried on a text that is too long. */
export function sized(min: number, max: number) {
  return (min ? text.min(min, { abort: true }) : text).max(max, { abort: true });
}

/** An enum that is typed as any text, where versions of an API differ in its values. */
export function oneOf(...values: string[]) {
  return z.enum(values);
}

export const LABEL = '[a-z0-9]([-a-z0-9]*[a-z0-9])?';
export const SUBDOMAIN = `${LABEL}(\\.${LABEL})*`;
export const KEY_NAME = '([A-Za-z0-9][-A-Za-z0-9_.]{0,61})?[A-Za-z0-9]';

export const dnsLabel = sized(1, 63).regex(
  new RegExp(`^${LABEL}$`),
  'must be lower-case letters, digits and "-", with a letter or digit at each end',
);

export const dnsSubdomain = sized(1, 253).regex(
  new RegExp(`^${SUBDOMAIN}$`),
  'must be lower-case letters, digits, "-" and ".", with a letter or digit at each end',
);

export const serviceName = sized(1, 63).regex(
  /^[a-z]([-a-z0-9]*[a-z0-9])?$/,
  'must be lower-case letters, digits and "-", starting with a letter and not ending in "-"',
);

export const portName = sized(1, 15).regex(
  /^(?=.*[a-z])[a-z0-9]+(-[a-z0-9]+)*$/,
  'must be lower-case letters, digits and single inner hyphens, with at least one letter',
);

export const hostname = sized(1, 253).regex(
  new RegExp(`^(\\*\\.)?${SUBDOMAIN}$`),
  'must be a lower-case host name without scheme, port or path, where only a leading "*." may be a wildcard',
);

export const labelKey = text.regex(
  new RegExp(`^((?=[^/]{1,253}/)${SUBDOMAIN}/)?${KEY_NAME}$`),
  'must be up to 63 letters, digits, "-", "_" and ".", after an optional prefix such as "example.com/"',
);

export const labelValue = sized(0, 63).regex(
  /^(([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9])?$/,
  'must be letters, digits, "-", "_" and ".", with a letter or digit at each end',
);

/** Go reads an empty text as an absent field, so built-in kinds skip their rule for it. */
export function orEmpty(schema: z.ZodString) {
  return text.check((payload) => {
    if (!payload.value || accepts(schema, payload.value)) return;
    for (const issue of schema.safeParse(payload.value).error?.issues ?? []) {
      payload.issues.push({ code: 'custom', input: payload.value, params: { issue } });
    }
  });
}

export const labelSelector = z
  .strictObject({
    matchLabels: textMap,
    matchExpressions: z.array(
      z.strictObject({ key: text, operator: text, values: texts.optional() }),
    ),
  })
  .partial();
