import { isMapping, valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import { CRD_SUFFIX, internalName } from '@/lib/controllers/traefik/compile/names';
import type { Filter } from '@/lib/model/filter';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import { compareText } from '@/lib/objects/snapshot/age';
import { label, parseId } from '@/lib/objects/snapshot/id';

/** It may change a request, or sends a copy to a URL. */
export function isUnmodelled(filter: Filter): boolean {
  return filter.type === 'opaque' && (filter.uncertain || filter.name === 'mirror-target');
}

/**
 * Equal for two unmodelled filters that are taken to act alike, wherever they are written. It holds
 * a snippet's text or a plugin's settings, which may be secret: compare it, and never show it.
 */
export function identityOf(model: Model, filter: Filter): string {
  const { name, origin } = filter;
  if (name.endsWith('-snippet'))
    return `${name} ${String(writtenAt(model, origin)).trim().replace(/\s+/g, ' ')}`;
  if (origin.field === 'spec.plugin') return canonical(writtenAt(model, origin));
  return middlewareOf(model, filter) ?? (filter.type === 'opaque' ? filter.summary : name);
}

/** The Middleware that a filter is or stands for, as Traefik looks it up: each API has its own spelling. */
export function middlewareOf(model: Model, { name, origin }: Filter): string | undefined {
  const [, written] = /^Middleware(?:TCP)? (.+)/.exec(name) ?? [];
  if (!written || written.includes('@')) return written;
  const field = origin.field.replace(/\.name$/, '.namespace');
  const named = writtenAt(model, { ...origin, field });
  const namespace = (typeof named === 'string' && named) || parseId(origin.object).namespace;
  return internalName(written.includes('/') ? '' : namespace, written) + CRD_SUFFIX;
}

function writtenAt({ snapshot }: Model, { object, field }: Origin): unknown {
  return valueAt(snapshot.get(object)?.raw, parseField(field));
}

/** `the server-snippet of Ingress shop/web`, `Middleware authelia@file`. */
export function nameOf({ name, origin }: Filter): string {
  // Annotations and Gateway API filters have a one-word name, and no object of their own.
  return name.includes(' ') ? name : `the ${name} of ${label(origin.object)}`;
}

/** A cluster returns keys in another order than a file has them. */
function canonical(value: unknown): string {
  return JSON.stringify(value ?? null, (_, part: unknown) =>
    isMapping(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => compareText(a, b)))
      : part,
  );
}
