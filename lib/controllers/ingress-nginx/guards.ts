import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Filter } from '@/lib/model/filter';
import { Model } from '@/lib/model/model';
import { label } from '@/lib/objects/snapshot/id';
import { mayKeepOut, mayLiftLogin } from '@/lib/routing/guards/snippets';
import type { Finder } from '@/lib/routing/guards/unseen-guards';
import type { Way } from '@/lib/routing/walk/way';
import { installations } from './compile/installation';

/** The snippets in ingress-nginx's ConfigMap that act on the requests of every host. */
const FOR_EVERY_HOST = ['http-snippet', 'server-snippet', 'location-snippet'];

export const unseen: Finder = ({ cluster, snapshot }, { route, layer }, door) => {
  const { configMap } = installations(cluster).find((one) => one.door === door.id) ?? {};
  if (!configMap || layer !== 'http') return undefined;
  const key = FOR_EVERY_HOST.find((one) => {
    const text = valueAt(snapshot.get(configMap)?.raw, ['data', one]);
    return typeof text === 'string' && mayKeepOut(text);
  });
  return key === undefined
    ? undefined
    : {
        at: { object: route, field: '' },
        why: `the ${key} of ${label(configMap)} may keep clients out of every host.`,
      };
};

export function whyLoginMayFail(_: Filter, { rule, door }: Way, model: Model): string | undefined {
  if (door?.assumed && !door.id.includes('nginx'))
    return `only of ingress-nginx, and the controller of ${label(door.id)} can't be seen`;
  const snippet = rule.filters.find(({ type, origin: { object, field } }) => {
    const text = type === 'opaque' && valueAt(model.snapshot.get(object)?.raw, parseField(field));
    return typeof text === 'string' && mayLiftLogin(text);
  });
  return snippet && `the ${snippet.name} may spare some requests`;
}
