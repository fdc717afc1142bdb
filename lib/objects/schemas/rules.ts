import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import type { FieldPath } from '@/lib/base/field';

/** Reports a broken rule in a whole sentence, at a path below the value under test. */
export type Report = (message: string, ...path: FieldPath) => void;

/** A rule that spans fields. It is tried once the fields have the right types. */
export function rule<T>(test: (value: T, report: Report) => void) {
  return z.check<T>((payload) =>
    test(payload.value, (message, ...path) => {
      payload.issues.push({
        code: 'custom',
        input: payload.value,
        message,
        path: [...path],
        continue: true,
      });
    }),
  );
}

/** No two items may have the same key. Items whose key is undefined are exempt. */
export function unique<T>(
  keyOf: (item: T) => unknown,
  message: (item: T) => string,
  ...path: FieldPath
) {
  return rule<T[]>((items, report) => {
    if (items.length < 2) return;
    const seen = new Set<unknown>();
    items.forEach((item, index) => {
      const key = keyOf(item);
      if (key !== undefined && seen.has(key)) report(message(item), index, ...path);
      seen.add(key);
    });
  });
}

export const uniqueNames = unique<{ name: string }>(
  ({ name }) => name,
  ({ name }) => `The name "${name}" is used twice in this list. Each entry needs its own.`,
  'name',
);

export const uniqueValues = unique<string>(
  (value) => value,
  (value) => `"${value}" is listed twice. Remove one.`,
);

/** `type` says which one of several members is set. */
export function tagged<T extends { type: string }>(members: Record<string, keyof T & string>) {
  const entries = Object.entries(members);
  return rule<T>((value, report) => {
    for (const [type, member] of entries) {
      const isSet = value[member] !== undefined;
      if (value.type === type && !isSet) report(`Type ${type} needs ${member}.`, member);
      if (value.type !== type && isSet) {
        report(`${member} goes with type ${type}, but the type is ${value.type}.`, member);
      }
    }
  });
}

/** A field that only Gateway API's experimental channel has: a warning, never a refusal. */
export function experimental<T extends z.ZodType>(schema: T) {
  return schema
    .refine(() => false, { params: { experimental: true } })
    .meta({ experimental: true })
    .optional();
}

const DOTTED = /^\d+\.\d+\.\d+\.\d+$/;

/** Kubernetes' older fields still take leading zeros; CEL's `isIP` does not. */
export function isIp(address: string, leadingZeros: 'allowed' | 'refused' = 'allowed'): boolean {
  if (address.includes(':')) return !address.includes('%') && ipaddr.IPv6.isValid(address);
  if (!DOTTED.test(address)) return false;
  return address
    .split('.')
    .every((part) => Number(part) < 256 && (leadingZeros === 'allowed' || !/^0\d/.test(part)));
}
