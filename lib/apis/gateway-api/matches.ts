import { uniqueBy } from '@/lib/base/collections/group';
import { allOf, type Condition, condition, type Match, type Test } from '@/lib/model/match';
import { quoteRegex } from '@/lib/routing/match/regex';
import type { Implementation } from './implementation';
import type { GrpcMatch, HttpMatch } from './schemas/matches';

type RegexStyle = Implementation['regex'];

/** `field` is the match's own, such as `spec.rules[0].matches[1]`. */
export function httpMatch(
  { path, method, headers, queryParams }: HttpMatch,
  field: string,
  regex: RegexStyle,
  anchor = regex.anchor,
): Match {
  const { type = 'PathPrefix', value = '/' } = path ?? {};
  const test: Test =
    type === 'RegularExpression'
      ? { kind: 'regex', value, ...regex }
      : { kind: type === 'Exact' ? 'exact' : 'segments', value };
  return allOf(
    condition('path', test, path && `${field}.path.value`),
    method && condition('method', { kind: 'exact', value: method }, `${field}.method`),
    ...valueConditions('header', headers, `${field}.headers`, { ...regex, anchor }),
    ...valueConditions('query', queryParams, `${field}.queryParams`, { ...regex, anchor }),
  );
}

/** gRPC asks for `/service/method`. */
export function grpcMatch({ method, headers }: GrpcMatch, field: string, regex: RegexStyle): Match {
  return allOf(
    condition('path', grpcPath(method, regex), method && `${field}.method`),
    ...valueConditions('header', headers, `${field}.headers`, regex),
  );
}

function grpcPath(
  { type, service, method }: GrpcMatch['method'] = {},
  { flavour }: RegexStyle,
): Test {
  const pattern = (value: string): Test => ({ kind: 'regex', value, anchor: 'both', flavour });
  const part = (text: string | undefined) => (text ? `(?:${text})` : '[^/]+');
  if (type === 'RegularExpression') return pattern(`/${part(service)}/${part(method)}`);
  if (!method) return { kind: 'segments', value: `/${service ?? ''}` };
  return service
    ? { kind: 'exact', value: `/${service}/${method}` }
    : pattern(`/[^/]+/${quoteRegex(method)}`);
}

/** Of several entries with one name, only the first counts. */
function valueConditions(
  subject: 'header' | 'query',
  entries: HttpMatch['headers'],
  field: string,
  regex: RegexStyle,
): Condition[] {
  if (!entries) return [];
  const conditions = entries.map(({ name, value, type }, position) => {
    const test: Test =
      type === 'RegularExpression' ? { kind: 'regex', value, ...regex } : { kind: 'exact', value };
    return condition(subject, test, `${field}[${position}].value`, name);
  });
  return uniqueBy(conditions, ({ name = '' }) =>
    subject === 'header' ? name.toLowerCase() : name,
  );
}
