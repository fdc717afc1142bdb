import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import { mayKeepOut } from '@/lib/controllers/ingress-nginx/compile/snippets';
import type { Filter } from '@/lib/model/filter';
import type { Model } from '@/lib/model/model';
import { describeFilter } from '@/lib/routing/filters/describe';

const isSnippet = ({ type, name }: Filter) => type === 'opaque' && name.endsWith('-snippet');

/** The nginx configuration that a filter stands for, if it does. */
export function snippetOf({ snapshot }: Model, filter: Filter): string | undefined {
  const { object, field } = filter.origin;
  const text = isSnippet(filter) && valueAt(snapshot.get(object)?.raw, parseField(field));
  return typeof text === 'string' ? text : undefined;
}

/** Whether a filter keeps some clients out, or may. A route is never written without such a filter. */
export function isGuard(model: Model, filter: Filter): boolean {
  switch (filter.type) {
    case 'auth':
      return true;
    case 'gate':
      return filter.purpose !== 'limit';
    case 'respond':
      // An answer for some requests keeps those out, unless there is only nothing at their path.
      return (
        filter.fault?.code === 'auth-secret-invalid' ||
        (filter.when !== undefined && filter.status !== 404)
      );
    case 'opaque': {
      const snippet = snippetOf(model, filter);
      return snippet === undefined ? filter.uncertain : mayKeepOut(snippet);
    }
    default:
      return false;
  }
}

/** Why a guard keeps its route from being written. A trace's words for an opaque one would say that it lets all pass. */
export function whyGuardIsLost(guard: Filter): string {
  return guard.type === 'opaque'
    ? `${guard.name} may keep clients out, and can't be carried over.`
    : `${guard.name} can't be carried over. ${describeFilter(guard)}`;
}
