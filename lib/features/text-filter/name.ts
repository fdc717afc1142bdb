import type { Index } from '@/lib/base/collections/indexes';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { objectsOf, type Term } from './searchable';

const nameOf = (id: Id) => id.slice(id.lastIndexOf('/') + 1).toLowerCase();

const objectsByName: Index<Resource> = { name: 'own-name', keys: ({ id }) => [nameOf(id)] };

/** An object that is missing still has a name, in the rules that refer to it. */
const rulesByNamed: Index<Rule> = { name: 'named', keys: (rule) => objectsOf(rule).map(nameOf) };

/**
 * `shop/cart`, `HTTPRoute/shop/cart`, `IngressClass/nginx`, or `httproute/cart` as kubectl has it.
 * Undefined where nothing has that name, as while it is being typed.
 */
export function nameTerm(model: Model, text: string): Term | undefined {
  const parts = text.toLowerCase().split('/');
  const [first, second] = parts;
  if (parts.length < 2 || parts.length > 3 || !parts.every(Boolean)) return undefined;
  const namesakes = idsNamed(model, nameOf(text)).filter((id) => {
    const { kind, namespace } = parseId(id.toLowerCase());
    return parts.length === 3 ? namespace === second : namespace === first || kind === first;
  });
  if (!namesakes.length) return undefined;
  const ids = new Set(
    namesakes.filter((id) => parts.length < 3 || parseId(id.toLowerCase()).kind === first),
  );
  return (item, read) => read.objects(item).some((id) => ids.has(id));
}

function idsNamed(model: Model, name: string): Id[] {
  const ids = new Set<Id>();
  for (const { id } of [...model.snapshot.lookup(objectsByName, name), ...model.doors()])
    ids.add(id);
  for (const rule of model.rulesBy(rulesByNamed, name))
    for (const id of objectsOf(rule)) ids.add(id);
  return [...ids].filter((id) => nameOf(id) === name);
}
