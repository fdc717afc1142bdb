import type { Model } from '@/lib/model/model';
import { Kinds } from '@/lib/objects/kinds/kinds';
import { quoteRegex } from '@/lib/routing/match/regex';
import { isAddress } from '@/lib/routing/request/request';
import { nameTerm } from './name';
import type { Searchable, Term } from './searchable';
import { addressTerm, hostTerm, parsePlace, ruleAddressed, type TypedUrl } from './typed-url';

/**
 * The filter of Exposure, Graph and Findings. Every term must hold, and each is an exact name, an
 * address, a URL or `host/path`, or else a plain word.
 */
export function textFilter<Item>(
  model: Model,
  text: string | undefined,
  read: Searchable<Item>,
): (item: Item) => boolean {
  const terms = tokensOf(model.snapshot.kinds, text ?? '').map((token) => termOf(model, token));
  return (item) => terms.every((term) => term(item, read));
}

/** `HTTPRoute shop/cart`, as messages name an object, is one token. */
function tokensOf(kinds: Kinds, text: string): string[] {
  const tokens: string[] = [];
  for (const token of text.match(/\S+/g) ?? []) {
    const isName =
      /^[\w-]+\/[^/]+$/.test(token) &&
      kinds.all.some(({ kind }) => kind.toLowerCase() === tokens.at(-1)?.toLowerCase());
    tokens.push(isName ? `${tokens.pop()}/${token}` : token);
  }
  return tokens;
}

function termOf(model: Model, token: string): Term {
  const name = nameTerm(model, token);
  if (name) return name;
  const place = parsePlace(token);
  if (!place) return word(token.replace(/^[a-z]+:\/\//i, ''));
  const terms = [addressTerm(model, place), hostTerm(model, place), inWords(model, token, place)];
  return (item, read) => terms.some((term) => term?.(item, read));
}

/** A host or an address that is whole is no part of another: 10.0.0.1 is not in 10.0.0.12. */
function inWords(model: Model, token: string, place: TypedUrl): Term | undefined {
  const { request, hasScheme, port, path } = place;
  const isWhole =
    isAddress(request.host) ||
    (request.host.includes('.') && model.rulesForHost(request.host).length > 0);
  if (isWhole && !hasScheme && !port && !path) return wholeWord(request.host);
  if (isWhole || hasScheme) return withoutRules(wholeWord(request.host));
  return either(word(token), partOfAddress(model, token));
}

function word(token: string): Term {
  const sought = token.toLowerCase();
  return (item, read) => read.words(item).includes(sought);
}

function wholeWord(host: string): Term {
  const pattern = new RegExp(`(?<![\\w-])${quoteRegex(host)}(?![\\w-]|\\.\\w)`);
  return (item, read) => pattern.test(read.words(item));
}

/** Such as a finding on a refused object, which can only speak of the host. */
function withoutRules(term: Term): Term {
  return (item, read) => term(item, read) && !read.rules(item).length;
}

function either(first: Term, second: Term | undefined): Term {
  return second ? (item, read) => first(item, read) || second(item, read) : first;
}

/** `203.0.113.` or `elb.amazonaws`, as while an address is being typed. */
function partOfAddress(model: Model, token: string): Term | undefined {
  if (!token.includes('.')) return undefined;
  const sought = token.toLowerCase();
  const doors = new Set(
    model
      .doors()
      .filter(({ addresses }) => addresses.some(({ value }) => value.includes(sought)))
      .map(({ id }) => id),
  );
  const isThere = ruleAddressed(model, (address) => address.includes(sought));
  return (item, read) => {
    const rules = read.rules(item);
    return rules.length ? rules.some(isThere) : read.objects(item).some((id) => doors.has(id));
  };
}
