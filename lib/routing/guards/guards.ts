import { valueAt } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import type { Filter } from '@/lib/model/filter';
import { isUnmodelledGuard } from '@/lib/model/guard';
import type { Model } from '@/lib/model/model';
import { mayKeepOut } from './snippets';

const isSnippet = ({ type, name }: Filter) => type === 'opaque' && name.endsWith('-snippet');

/** The nginx configuration that a filter stands for, if it does. */
export function snippetOf({ snapshot }: Model, filter: Filter): string | undefined {
  const { object, field } = filter.origin;
  const text = isSnippet(filter) && valueAt(snapshot.get(object)?.raw, parseField(field));
  return typeof text === 'string' ? text : undefined;
}

/** Wider than `isGuard`: whether a filter keeps some clients out, or may. What must not be lost unawares. */
export function mayKeepClientsOut(model: Model, filter: Filter): boolean {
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
      return snippet === undefined ? isUnmodelledGuard(filter) : mayKeepOut(snippet);
    }
    default:
      return false;
  }
}
