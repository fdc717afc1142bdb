import type { Index } from '@/lib/base/collections/indexes';
import { idleDeclaration, SCOPE_ANNOTATION } from '@/lib/model/scope';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { type Flaw, NO_FLAWS } from '../flaw';

export const declaringScope: Index<Resource> = {
  name: 'declaring-scope',
  keys: ({ annotations }) => (SCOPE_ANNOTATION in annotations ? [''] : []),
};

export function scopeDeclaration(resource: Resource): readonly Flaw[] {
  const flaw = idleDeclaration(resource);
  return flaw ? [flaw] : NO_FLAWS;
}
