import { httpMatch } from '@/lib/apis/gateway-api/schemas/matches';
import type { Regex, Test } from '@/lib/model/match';
import { quoteRegex } from '@/lib/routing/match/regex';
import { searchPattern, withoutFlags } from './pattern';
import { EVERY_PATH, type PathShape } from './shape';

/** One way to write a path. `extra` takes what the old path took beyond the plain ones. */
export interface PathForm {
  plain: PathShape[];
  extra?: PathShape;
}

export const regexPath = (value: string): PathShape => ({ type: 'RegularExpression', value });

/** The ways to write a path test, the most faithful first. */
export function pathForms(test: Test): PathForm[] {
  switch (test.kind) {
    case 'exact':
      return [{ plain: [literal('Exact', test.value)] }];
    case 'segments':
      return [{ plain: [literal('PathPrefix', test.value)] }];
    case 'prefix':
      return stringPrefix([test.value], `^${quoteRegex(test.value)}`, '[^/]');
    case 'regex':
      return regexForms(test);
    default:
      return [];
  }
}

function literal(type: 'Exact' | 'PathPrefix', written: string): PathShape {
  const value = type === 'Exact' ? written : written.replace(/\/+$/, '');
  if (!value && type === 'PathPrefix') return EVERY_PATH;
  const isPlain = /^(\/[\w-]+)+$/.test(value) && value.length < 1024;
  if (isPlain || httpMatch.safeParse({ path: { type, value } }).success) return { type, value };
  return regexPath(`^${quoteRegex(value)}${type === 'Exact' ? '$' : '(/|$)'}`);
}

/** As a string, `/api` also takes `/apix`, and `/api/` does not take `/api`. */
function stringPrefix(values: string[], pattern: string, beyond = ''): PathForm[] {
  const plain = values.map((value) => literal('PathPrefix', value));
  if (values.every((value) => value === '/' || !value)) return [{ plain: [EVERY_PATH] }];
  if (values.some((value) => value.endsWith('/')))
    return [{ plain: [regexPath(pattern)] }, { plain }];
  return [{ plain, extra: regexPath(pattern + beyond) }];
}

const WORD = String.raw`(?:[\w/~.-](?![*+?{])|\\[./-](?![*+?{]))`;
const LITERAL = new RegExp(
  String.raw`^\^(${WORD}*)(?:\((?:\?:)?(${WORD}+(?:\|${WORD}+)*)\)(?![*+?{]))?(.*)$`,
);

const ENDS_A_SEGMENT =
  /^(\((\?:)?(\/\|\$|\$\|\/)\)(\(\.\*\)\$?|\.\*\$?)?|\((\?:)?\/(\.\*|\(\.\*\))\)\?\$|\((\?:)?(\/\.\*\|\$|\$\|\/\.\*)\))$/;
const TAKES_ANY_REST = /^((\/\?)?(\(\.\*\)|\.\*)\$?|\/\?|\/\*|\((\?:)?\/(\.\*|\(\.\*\))\)\?|)$/;
const TAKES_SOME_REST = /^(\(\.\+\)|\.\+|\(\/\.[*+]\))\$?$/;

/** People write `/api(/|$)(.*)` for what the Gateway API calls a prefix. */
function regexForms(regex: Regex): PathForm[] {
  const pattern = searchPattern(regex);
  const asWritten = { plain: [regexPath(pattern)] };
  const [, start, choice = '', tail = ''] = LITERAL.exec(withoutFlags(pattern)) ?? [];
  if (start === undefined) return [asWritten];
  const values = choice.split('|').map((one) => (start + one).replaceAll('\\', ''));
  if (values.some((value) => value && !value.startsWith('/'))) return [asWritten];
  const isWider =
    /(?<!\\)\./.test(start + choice) ||
    (pattern.startsWith('(?i)') && /[a-z]/i.test(values.join()));
  const extra = isWider ? regexPath(pattern) : undefined;
  const all = (type: 'Exact' | 'PathPrefix') => values.map((value) => literal(type, value));
  if (tail === '$') return [{ plain: all('Exact'), extra }];
  if (ENDS_A_SEGMENT.test(tail)) return [{ plain: all('PathPrefix'), extra }];
  if (TAKES_ANY_REST.test(tail)) return stringPrefix(values, pattern);
  return TAKES_SOME_REST.test(tail) ? [asWritten, { plain: all('PathPrefix') }] : [asWritten];
}
