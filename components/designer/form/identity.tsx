import { useState } from 'react';
import { Field, Input } from '@/components/ui';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { useDesigner } from '../state/designer';

/** Name and namespace change when the box is left, since references must follow them. */
export function Identity({ resource }: { resource: Resource }) {
  const { act, review } = useDesigner();
  const { id, name, namespace } = resource;
  const [typed, setTyped] = useState({ name, namespace });
  const [error, setError] = useState<string>();
  if (!review.board.drafted.some((each) => each.id === id && each.isNew)) return null;

  async function commit() {
    const changed = typed.name !== name || typed.namespace !== namespace;
    setError(changed ? await act({ type: 'rename', object: id, ...typed }) : undefined);
  }

  const box = (key: 'name' | 'namespace', label: string) => (
    <Field label={label} error={typed[key] === resource[key] ? undefined : error}>
      <Input
        value={typed[key]}
        onChange={({ target }) => setTyped({ ...typed, [key]: target.value })}
        onKeyDown={(event) => event.key === 'Enter' && commit()}
      />
    </Field>
  );
  return (
    <div
      onBlur={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget) || commit()
      }
      className="grid grid-cols-2 gap-2"
    >
      {box('name', 'Name')}
      {namespace && box('namespace', 'Namespace')}
    </div>
  );
}
