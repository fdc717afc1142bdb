import type { Index } from '@/lib/base/collections/indexes';
import { type Fault, NO_FAULTS } from '@/lib/model/fault';
import { idleDeclaration, SCOPE_ANNOTATION } from '@/lib/model/scope';
import type { Resource } from '@/lib/objects/snapshot/resource';

export const declaringScope: Index<Resource> = {
  name: 'declaring-scope',
  keys: ({ annotations }) => (SCOPE_ANNOTATION in annotations ? [''] : []),
};

export function scopeDeclaration(resource: Resource): readonly Fault[] {
  const fault = idleDeclaration(resource);
  return fault ? [fault] : NO_FAULTS;
}
