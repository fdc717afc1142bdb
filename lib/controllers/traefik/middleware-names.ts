import { fieldAt } from '@/lib/base/data';
import type { Filter } from '@/lib/model/filter';
import type { Model } from '@/lib/model/model';
import { parseId } from '@/lib/objects/snapshot/id';
import { CRD_SUFFIX, internalName } from './compile/names';

/** The Middleware that a filter is or stands for, as Traefik looks it up: each API has its own spelling. */
export function middlewareOf(model: Model, { name, origin }: Filter): string | undefined {
  const [, written] = /^Middleware(?:TCP)? (.+)/.exec(name) ?? [];
  if (!written || written.includes('@')) return written;
  const field = origin.field.replace(/\.name$/, '.namespace');
  const named = fieldAt(model.snapshot.get(origin.object)?.raw, field);
  const namespace = (typeof named === 'string' && named) || parseId(origin.object).namespace;
  return internalName(written.includes('/') ? '' : namespace, written) + CRD_SUFFIX;
}
