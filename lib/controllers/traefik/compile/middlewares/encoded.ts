import { listed } from '@/lib/base/text/sentence';
import { condition } from '@/lib/model/match';
import type { Kinds } from './kind';

const CODES = [
  ['allowEncodedSlash', '%2F'],
  ['allowEncodedBackSlash', '%5C'],
  ['allowEncodedNullCharacter', '%00'],
  ['allowEncodedSemicolon', '%3B'],
  ['allowEncodedPercent', '%25'],
  ['allowEncodedQuestionMark', '%3F'],
  ['allowEncodedHash', '%23'],
] as const;

export const ENCODING_MIDDLEWARES: Kinds<'encodedCharacters'> = {
  encodedCharacters(spec) {
    const denied = CODES.filter(([option]) => !spec[option]).map(([, code]) => code);
    if (!denied.length) return [];
    const value = `(?i)${denied.join('|')}`;
    const when = condition('path', { kind: 'regex', value, anchor: 'none', flavour: 're2' });
    const reason = `It refuses a path with ${listed(denied, 'or', 7)} in it.`;
    return [{ type: 'respond', status: 400, reason, when }];
  },
};
