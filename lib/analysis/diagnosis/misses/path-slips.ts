import { distance } from 'fastest-levenshtein';
import type { WantedPath } from '@/lib/editing/amender';
import type { Test } from '@/lib/model/match';
import { SCORE } from './miss';

/** A guess at the path that a rule's author meant. It counts only if it takes the request. */
export interface PathGuess {
  code: 'path-is-literal' | 'path-near-miss';
  score: number;
  wanted: WantedPath;
  /** A sentence. */
  advice: string;
  /** The written path is of use too, so the wanted one goes beside it. */
  keeps?: boolean;
}

type Written = Extract<Test, { value: string }>;
type Slip = (written: Written, path: string) => PathGuess | undefined;

const likeWritten = ({ kind }: Written) => (kind === 'exact' ? 'exact' : 'segments');
const isLiteral = ({ kind }: Written) => kind !== 'regex';
const trimmed = (path: string) => path.replace(/\/+$/, '') || '/';

const finalStar: Slip = (written) => {
  const stem = /^([\w/.~-]*?)(?:\/\*{1,2}|\*)$/.exec(written.value)?.[1];
  if (stem === undefined || stem.endsWith('.')) return undefined;
  return {
    code: 'path-is-literal',
    score: SCORE.slight,
    wanted: { kind: 'segments', value: stem || '/' },
    advice: `The star is no wildcard here: ${isLiteral(written) ? 'it is compared as a character' : 'it repeats the character before it'}. A prefix takes all below it anyway.`,
  };
};

const PLACEHOLDER =
  /\{[a-z]\w*(?::((?:[^{}]|\{[\d,]+\})+))?\}|(?<=\/):[a-z]\w*|(?<=\/)\*(?=[/.])/gi;

const placeholder: Slip = (written) => {
  const value = written.value.replace(PLACEHOLDER, (_, pattern?: string) =>
    pattern?.includes('|') ? `(?:${pattern})` : (pattern ?? '[^/]+'),
  );
  if (value === written.value) return undefined;
  const isOpen = written.kind === 'segments' || written.kind === 'prefix';
  return {
    code: 'path-is-literal',
    score: SCORE.slight,
    wanted: { kind: 'regex', value: isOpen ? openEnded(value) : value.replace(/^\^|\$$/g, '') },
    advice:
      'A placeholder is compared as plain text here. It takes a regex to match a variable part.',
  };
};

const regexAsText =
  (isOpen: boolean): Slip =>
  (written) => {
    if (!isLiteral(written) || !/[[(|+?^$\\]|\.\*/.test(written.value)) return undefined;
    const value = written.value.replace(/^\^/, '');
    return {
      code: 'path-is-literal',
      score: SCORE.slight,
      wanted: { kind: 'regex', value: isOpen ? openEnded(value) : value },
      advice: 'It is written as a regex, but compared as plain text.',
    };
  };

const regexOfAPart: Slip = (written) =>
  written.kind === 'regex' && written.anchor === 'both'
    ? {
        code: 'path-near-miss',
        score: SCORE.near,
        wanted: { kind: 'regex', value: openEnded(written.value) },
        advice: 'Here a regex must match the whole path, not only its start.',
      }
    : undefined;

function openEnded(pattern: string): string {
  return /(\.[*+]\)?|\$)$/.test(pattern) ? pattern : `${pattern.replace(/\/$/, '')}(?:/.*)?`;
}

const finalSlash: Slip = (written, path) => {
  const stem = isLiteral(written)
    ? written.value
    : written.value.replace(/^\^|\(?\.[*+]\)?\$?$|\$$/g, '');
  if (trimmed(stem) !== trimmed(path)) return undefined;
  const isOpen = written.kind === 'prefix' || written.kind === 'segments';
  return {
    code: 'path-near-miss',
    score: SCORE.near,
    wanted: { kind: isOpen ? 'segments' : 'exact', value: path },
    advice: 'The final slash makes the difference.',
    keeps: !isOpen,
  };
};

const exactForPrefix: Slip = ({ kind, value }) =>
  kind === 'exact'
    ? {
        code: 'path-near-miss',
        score: SCORE.near + (value === '/' ? 0.4 : 0.2),
        wanted: { kind: 'segments', value: trimmed(value) },
        advice: 'An exact path takes nothing below it; a prefix does.',
      }
    : undefined;

/** As many of the request's segments as the written path has. */
function headOf(path: string, written: Written): string {
  if (written.kind === 'exact') return path;
  return path.split('/', trimmed(written.value).split('/').length).join('/');
}

const letterCase: Slip = (written, path) => {
  const value = headOf(path, written);
  if (!isLiteral(written) || trimmed(value).toLowerCase() !== trimmed(written.value).toLowerCase())
    return undefined;
  const wanted = { kind: likeWritten(written), value } as const;
  return {
    code: 'path-near-miss',
    score: SCORE.near,
    wanted,
    advice: 'Paths are compared with their case.',
    keeps: true,
  };
};

const typo: Slip = (written, path) => {
  const [own, value] = [trimmed(written.value), headOf(path, written)];
  const isSwap = [...own].sort().join() === [...value].sort().join();
  const tolerance = isSwap || own.length > 8 ? 2 : 1;
  if (!isLiteral(written) || own.length < 4 || distance(own, value) > tolerance) return undefined;
  const [ownEnd = '', end = ''] = [own, value].map((one) => one.split('/').at(-1));
  if (end.length > 1 && distance(ownEnd, end) >= Math.max(ownEnd.length, end.length) && !isSwap)
    return undefined;
  // /v1 beside /v2 is another thing, and no slip.
  if (own.replace(/\d+/g, '') === value.replace(/\d+/g, '')) return undefined;
  const wanted = { kind: likeWritten(written), value } as const;
  return {
    code: 'path-near-miss',
    score: SCORE.near + 0.3,
    wanted,
    advice: 'One of the two looks like a typo.',
    keeps: true,
  };
};

const partOfASegment: Slip = (written, path) =>
  written.kind === 'segments' && path.startsWith(written.value)
    ? {
        code: 'path-near-miss',
        score: SCORE.likely,
        wanted: { kind: 'segments', value: headOf(path, written) },
        advice: 'A prefix matches whole segments only.',
        keeps: true,
      }
    : undefined;

const queryInPath: Slip = (written) =>
  isLiteral(written) && /\?\w+=/.test(written.value)
    ? {
        code: 'path-is-literal',
        score: SCORE.slight,
        wanted: { kind: likeWritten(written), value: written.value.replace(/\?.*/, '') },
        advice: 'The query is no part of the path.',
      }
    : undefined;

const withoutPackage: Slip = (written, path) => {
  const [, service = ''] = path.split('/');
  const value = headOf(path, written);
  const bare = value.replace(service, service.slice(service.lastIndexOf('.') + 1));
  if (!isLiteral(written) || !/\.[A-Z]\w*$/.test(service) || bare !== written.value)
    return undefined;
  return {
    code: 'path-near-miss',
    score: SCORE.slight,
    wanted: { kind: likeWritten(written), value },
    advice: "A gRPC service's name includes its package.",
  };
};

export const pathSlips: readonly Slip[] = [
  finalStar,
  placeholder,
  queryInPath,
  regexAsText(false),
  regexAsText(true),
  withoutPackage,
  finalSlash,
  letterCase,
  exactForPrefix,
  regexOfAPart,
  typo,
  partOfASegment,
];
