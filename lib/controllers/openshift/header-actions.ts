import type { Filter } from '@/lib/model/filter';
import type { Route } from './admission';

const SIDES = ['request', 'response'] as const;

/** A Route's `httpHeaders.actions`, which the router runs in their order. */
export function headerFilters({ id, body: { spec } }: Route): Filter[] {
  return SIDES.flatMap((of) =>
    (spec.httpHeaders?.actions?.[of] ?? []).map(({ name, action }, position): Filter => {
      const at = {
        name: `the action on header ${name}`,
        origin: { object: id, field: `spec.httpHeaders.actions.${of}[${position}]` },
      };
      if (action.type === 'Delete') return { type: 'headers', of, remove: [name], ...at };
      // HAProxy reads the value as a log format: `%%` is a percent sign, and any other `%` a lookup.
      const parts = (action.set?.value ?? '').split('%%');
      if (!parts.some((part) => part.includes('%')))
        return { type: 'headers', of, set: [{ name, value: parts.join('%') }], ...at };
      const summary = `Sets the ${of} header ${name} to a value that the router works out.`;
      // A backend may trust such a header, as with a client's certificate.
      return { type: 'opaque', summary, uncertain: of === 'request', ...at };
    }),
  );
}
