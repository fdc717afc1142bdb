import type { Index } from '@/lib/base/collections/indexes';
import { byPrecedence } from '@/lib/model/dialect';
import { conditionsIn, type Match } from '@/lib/model/match';
import type { Model } from '@/lib/model/model';
import type { Rule } from '@/lib/model/rule';
import { holds } from '@/lib/routing/match/holds';
import type { Journey } from './walk';

const onListener: Index<Rule> = {
  name: 'listener-with-http',
  keys: ({ listener, layer }) => (listener && layer === 'http' ? [listener] : []),
};

const withMethod: Index<Rule> = {
  name: 'listener-with-method',
  keys: ({ listener, match }) =>
    listener && conditionsIn(match).some(({ subject }) => subject === 'method') ? [listener] : [],
};

/** Whether a request that no rule matches gets 405. Rules for other hosts can count too. */
export function isWrongMethod(model: Model, { entrance, request, facts }: Journey): boolean {
  const misses = entrance?.door.dialect.missesByMethod;
  if (!misses) return false;
  const isTrue = (part: Match) => holds(part, facts) === true;
  const inOrder = byPrecedence(entrance.door.dialect);
  const served = (index: Index<Rule>) =>
    entrance.listeners
      .flatMap(({ id }) => model.rulesBy(index, id))
      .filter(({ fault, tls }) => !fault && (tls !== 'none') === request.tls);

  const last = served(withMethod)
    .filter(({ match }) => misses(match, isTrue))
    .sort(inOrder)
    .at(-1);
  if (!last) return false;
  // The rules that are tried after it can undo its miss.
  const rest = served(onListener).filter((rule) => inOrder(rule, last) > 0);
  return misses({ type: 'any', of: [last, ...rest].map(({ match }) => match) }, isTrue);
}
