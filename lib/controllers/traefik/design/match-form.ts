import { isMapping } from '@/lib/base/data';
import type { Input } from '@/lib/editing/design/form';
import { HALF, type FormPart } from '@/lib/editing/design/form-part';
import {
  readMatch,
  type Syntax,
  withHeaders,
  withHosts,
  withMethods,
  withPaths,
} from './match-parts';

const textsOf = (value: unknown) => (Array.isArray(value) ? value.map(String) : []);

const pairsOf = (value: unknown) =>
  Object.fromEntries(
    Object.entries(isMapping(value) ? value : {}).map(([name, item]) => [name, String(item)]),
  );

/** Boxes that each show and rewrite one part of a router's rule, and then the whole of its text. */
export function matchFields(router: FormPart, syntax: Syntax): Input[] {
  const rule = router.textAt('match');
  const { hosts, paths, methods, headers, rest } = readMatch(rule);
  const box = (
    label: string,
    value: object | undefined,
    written: (value: unknown) => string,
    extras: Partial<Input> = {},
  ): Input => ({
    ...router.input('texts', 'match', label),
    value: value && Object.keys(value).length ? value : undefined,
    written,
    placeholder: 'Any',
    ...extras,
    ...(!value && { disabled: true, placeholder: 'See the rule text' }),
  });
  const { prefixes = [], exact = [] } = paths ?? {};
  const pathExtras = { ...HALF, placeholder: prefixes.length || exact.length ? 'None' : 'Any' };
  return [
    box('Hosts', hosts, (value) => withHosts(rule, textsOf(value)), {
      ...HALF,
      hint: 'Separate several with commas.',
    }),
    box('Methods', methods, (value) => withMethods(rule, textsOf(value)), HALF),
    box(
      'Path prefixes',
      paths?.prefixes,
      (value) => withPaths(rule, { exact, prefixes: textsOf(value) }),
      pathExtras,
    ),
    box(
      'Exact paths',
      paths?.exact,
      (value) => withPaths(rule, { prefixes, exact: textsOf(value) }),
      pathExtras,
    ),
    box('Headers', headers, (value) => withHeaders(rule, pairsOf(value), syntax), {
      control: 'map',
    }),
    router.text('match', 'Rule text', {
      hint: `In Traefik ${syntax.slice(1)} syntax.${rest.length ? ' It has conditions that the boxes above do not show.' : ' Add here what the boxes above do not offer.'}`,
    }),
  ];
}
