/** A `stripPrefix` Middleware repeats the prefix of the rule that uses it. */
import { unique } from '@/lib/base/collections/group';
import { pathsLike, textAt } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import type { Engine } from '@/lib/editing/design/designer';
import { isWithin } from '@/lib/editing/design/plan';
import { type Reference, referencesOf, referencesTo } from '@/lib/editing/design/references';
import { replacements, type Revision, set } from '@/lib/editing/design/revision';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { valuesAskedFor } from './match-parts';

export const STRIPPED = ['spec', 'stripPrefix', 'prefixes'];

export interface PrefixRule {
  prefixes: string[];
  middlewares: Reference[];
}

/** An Ingress counts as one rule, since all its paths have the same Middlewares. */
export function prefixRulesOf(engine: Pick<Engine, 'controllers'>, route: Resource): PrefixRule[] {
  const { kind, raw } = route;
  const middlewares = referencesOf(engine, route).filter(({ target }) =>
    target.startsWith('Middleware/'),
  );
  const texts = (pattern: string, from: FieldPath = []) =>
    pathsLike(raw, pattern, from).map((path) => textAt(raw, path));
  if (kind === 'Ingress')
    return [{ middlewares, prefixes: texts('spec.rules.#.http.paths.#.path') }];

  const isTraefik = kind === 'IngressRoute';
  return pathsLike(raw, isTraefik ? 'spec.routes.#' : 'spec.rules.#').map((rule) => ({
    middlewares: middlewares.filter(({ path }) => isWithin(formatField(path), formatField(rule))),
    prefixes: isTraefik
      ? valuesAskedFor('PathPrefix', textAt(raw, [...rule, 'match']))
      : pathsLike(raw, 'matches.#.path', rule)
          .filter((path) => (textAt(raw, [...path, 'type']) || 'PathPrefix') === 'PathPrefix')
          .flatMap((path) => texts('value', path)),
  }));
}

export function strippedBy(middleware: Resource | undefined): string[] {
  return pathsLike(middleware?.raw, '#', STRIPPED).map((path) => textAt(middleware?.raw, path));
}

/** People match `/api/` and strip `/api`. */
export function strips(stripped: string, prefix: string): boolean {
  return stripped === prefix || `${stripped}/` === prefix;
}

export function followPrefixes({ engine, before, after, drafted, unshared }: Revision): Edit[] {
  const [old, now] = [prefixRulesOf(engine, before), prefixRulesOf(engine, after)];
  if (old.length !== now.length) return [];
  return now.flatMap(({ prefixes, middlewares }, index) =>
    middlewares.flatMap(({ target }) => {
      const middleware = unshared.find(({ id }) => id === target);
      if (!middleware || referencesTo(engine, drafted, target).length > 1) return [];
      const changes = replacements(old[index]?.prefixes ?? [], prefixes);
      const stripped = strippedBy(middleware);
      const wanted = unique(
        stripped.flatMap((each) => {
          const successors = changes
            .filter(([from]) => strips(each, from))
            .map(([from, to]) => (each === from ? to : to.replace(/(?<=.)\/$/, '')));
          const stays = !successors.length || prefixes.some((prefix) => strips(each, prefix));
          return stays ? [each, ...successors] : successors;
        }),
      );
      return wanted.join() === stripped.join() ? [] : set(target, STRIPPED, wanted);
    }),
  );
}
