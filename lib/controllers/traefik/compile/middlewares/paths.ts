import { since } from '../../static/version';
import { type Kinds, patternIn, type Site } from './kind';

const PREFIX_HEADER = 'X-Forwarded-Prefix';
const PATH_HEADER = 'X-Replaced-Path';

const cleans = ({ build }: Site) => since(build.installation.version, 3, 7);

export const PATH_MIDDLEWARES: Kinds<
  'addPrefix' | 'stripPrefix' | 'stripPrefixRegex' | 'replacePath' | 'replacePathRegex'
> = {
  addPrefix: ({ prefix }, site) =>
    prefix
      ? [{ type: 'rewrite', path: { kind: 'prepend', value: prefix } }]
      : site.refuse('adds no prefix', 'Give it one.'),

  stripPrefix: ({ prefixes = [], forceSlash }, site) => [
    {
      type: 'rewrite',
      path: {
        kind: 'strip',
        prefixes: prefixes.map((one) => one.trim()),
        forceSlash,
        cleans: cleans(site),
      },
      recordIn: PREFIX_HEADER,
    },
  ],

  stripPrefixRegex({ regex = [] }, site) {
    const patterns = regex.map((value, n) => patternIn(site, value.trim(), `regex[${n}]`));
    const path = { kind: 'strip-pattern', patterns, cleans: cleans(site) } as const;
    return [{ type: 'rewrite', path, recordIn: PREFIX_HEADER }];
  },

  replacePath: ({ path = '' }) => [
    { type: 'rewrite', path: { kind: 'full', value: path }, recordIn: PATH_HEADER },
  ],

  replacePathRegex({ regex = '', replacement = '' }, site) {
    const pattern = patternIn(site, regex.trim(), 'regex');
    const path = { kind: 'substitute', pattern, value: replacement.trim() } as const;
    return [{ type: 'rewrite', path, recordIn: PATH_HEADER }];
  },
};
