import type { Condition, Match } from '@/lib/model/match';
import { describeCondition } from '@/lib/routing/match/describe';
import { ANYTHING, otherMethods, shapesOf, type Vocabulary } from './conditions';
import { intersection } from './overlap';
import { type PathForm, pathForms } from './paths';
import { EVERY_PATH, type Shape } from './shape';

/** One alternative of a match, in the Gateway API's terms. */
export interface Way {
  /** The ways to write it, the most faithful first. */
  forms: { plain: Shape[]; extra: Shape[] }[];
  /** What it must not take. The Gateway API has no negation. */
  except: Shape[];
  /** Conditions that no match can say. Without them the forms take too much. */
  unsaid: string[];
  /** One of those is its host, so the forms stand for every host. */
  lacksHost?: boolean;
  /** Host regexes, for which only some names stand. */
  guessed: string[];
}

interface Literal {
  condition: Condition;
  holds: boolean;
}

const MAX_WAYS = 256;

/** Undefined if it has too many alternatives to write out. */
export function waysOf(match: Match, vocabulary: Vocabulary): Way[] | undefined {
  return alternatives(match, true)?.map((literals) => wayOf(literals, vocabulary));
}

function alternatives(match: Match, holds: boolean): Literal[][] | undefined {
  if (match.type === 'condition') return [[{ condition: match, holds }]];
  if (match.type === 'not') return alternatives(match.of, !holds);
  const isChoice = (match.type === 'any') === holds;
  let all: Literal[][] = isChoice ? [] : [[]];
  for (const part of match.of) {
    const own = alternatives(part, holds);
    if (!own || (isChoice ? all.length + own.length : all.length * own.length) > MAX_WAYS)
      return undefined;
    all = isChoice
      ? [...all, ...own]
      : all.flatMap((left) => own.map((right) => [...left, ...right]));
  }
  return all;
}

const meet = (left: Shape[], right: Shape[]) =>
  left.flatMap((a) => right.flatMap((b) => intersection(a, b) ?? []));

function wayOf(literals: Literal[], vocabulary: Vocabulary): Way {
  const way: Omit<Way, 'forms'> = { except: [], unsaid: [], guessed: [] };
  let shapes = [ANYTHING];
  let forms: PathForm[] | undefined;
  for (const { condition, holds } of literals) {
    const { subject, test } = condition;
    const own = shapesOf(condition, vocabulary);
    const words = () => `${holds ? '' : 'not '}${describeCondition(condition)}`;
    if (!own) way.unsaid.push(words());
    else if (subject === 'method' && !holds) shapes = meet(shapes, otherMethods(test));
    else if (!holds) way.except.push(...own);
    else if (subject === 'path' && !forms) forms = pathForms(test);
    else {
      const narrowed = meet(shapes, own);
      const isContradiction = subject === 'host' || subject === 'sni' || subject === 'method';
      if (narrowed.length || isContradiction) shapes = narrowed;
      else way.unsaid.push(words());
    }
    if (!own && holds && (subject === 'host' || subject === 'sni')) way.lacksHost = true;
    if (own && test.kind === 'regex' && (subject === 'host' || subject === 'sni'))
      way.guessed.push(test.value);
  }
  const written = (forms ?? [{ plain: [EVERY_PATH] }]).map(({ plain, extra }) => ({
    plain: meet(
      plain.map((path) => ({ path })),
      shapes,
    ),
    extra: extra ? meet([{ path: extra }], shapes) : [],
  }));
  if (!shapes.length || written.some(({ plain }) => plain.length))
    return { ...way, forms: written };
  return {
    ...way,
    unsaid: [...way.unsaid, 'two paths at once'],
    forms: [{ plain: shapes, extra: [] }],
  };
}
