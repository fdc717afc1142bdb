import type { Origin } from '@/lib/model/origin';

/** One setting of the static configuration, under its dotted name. */
export interface Option {
  key: string;
  value: string;
  origin: Origin;
  /** The origin holds the value alone, as in `--key value`. */
  bare?: boolean;
}

/** Traefik reads a file, or else its flags, or else the environment. It never mixes them. */
export type OptionSource =
  | { type: 'args' | 'env'; at: Origin }
  | { type: 'yaml' | 'toml'; at: Origin; text: string }
  | { type: 'assumed'; at: Origin };

export interface Options {
  source: OptionSource;
  entries: readonly Option[];
}

/** The last setting of a key, in any case. */
export function optionAt({ entries }: Options, key: string): Option | undefined {
  return entries.findLast((entry) => entry.key.toLowerCase() === key.toLowerCase());
}

export function textAt(options: Options, key: string): string | undefined {
  return optionAt(options, key)?.value || undefined;
}

/** As Go reads a boolean. */
export function booleanOf(value: string | undefined): boolean | undefined {
  if (/^(1|t|true)$/i.test(value ?? '')) return true;
  return /^(0|f|false)$/i.test(value ?? '') ? false : undefined;
}

export function flagAt(options: Options, key: string): boolean | undefined {
  return booleanOf(textAt(options, key));
}

/** A list may be written with commas, by repeating its flag, or with indexes. */
export function listAt({ entries }: Options, key: string): Option[] {
  return entries
    .filter((entry) => entry.key.replace(/\[\d+\]$/, '').toLowerCase() === key.toLowerCase())
    .flatMap((entry) => entry.value.split(',').map((value) => ({ ...entry, value: value.trim() })))
    .filter(({ value }) => value);
}

/** A section is on if it, or anything in it, is set, unless it has a value other than true. */
export function isOn(options: Options, section: string): boolean {
  const start = `${section.toLowerCase()}.`;
  return (
    /^(true)?$/i.test(textAt(options, section) ?? '') &&
    options.entries.some(({ key }) => `${key.toLowerCase()}.`.startsWith(start))
  );
}

/** The names directly under a section, such as those of the entry points. */
export function namesIn({ entries }: Options, section: string): string[] {
  const start = `${section.toLowerCase()}.`;
  const names = entries
    .filter(({ key }) => key.toLowerCase().startsWith(start))
    .map(({ key }) => key.slice(start.length).split('.')[0] ?? '');
  return [...new Set(names)];
}

export function originOf(options: Options, key: string): Origin {
  return optionAt(options, key)?.origin ?? options.source.at;
}

/** The options in a list of flags. Words that are no flag's value are passed over. */
export function flagOptions(words: readonly string[], originAt: (n: number) => Origin): Option[] {
  return words.flatMap((word, n): Option | [] => {
    const [, key, value] = /^--?([^=\s]+)(?:=([^]*))?$/.exec(word) ?? [];
    if (!key) return [];
    const following = words[n + 1];
    if (value === undefined && following !== undefined && !following.startsWith('-'))
      return { key, value: following, origin: originAt(n + 1), bare: true };
    return { key, value: value ?? 'true', origin: originAt(n) };
  });
}
