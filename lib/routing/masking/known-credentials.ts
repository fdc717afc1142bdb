import { unique } from '@/lib/base/collections/group';
import type { Index } from '@/lib/base/collections/indexes';
import { remembered } from '@/lib/base/collections/remembered';
import { cookiesIn, hideCredential, HINT, MASK, withoutScheme } from '@/lib/base/credentials';
import { isMapping } from '@/lib/base/data';
import { hideInData } from '@/lib/objects/manifests/mask-data';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { quoteRegex } from '@/lib/routing/match/regex';
import { regexSamples } from '@/lib/routing/match/regex-sample';

/** A credential of an object, in one of the spellings in which output may hold it. */
interface Credential {
  value: string;
  /** Of its header, parameter or setting, in lower case. */
  name: string;
}

/** A credential's place in a text. */
export interface Occurrence {
  start: number;
  value: string;
  names: ReadonlySet<string>;
}

/** A percent escape stands alone, so that a word in an encoded URL starts after it. */
const WORD = /%[\dA-F]{2}|[^\0-/:-@[-`{-\x7f]+/g;
const REGEX_SYNTAX = /[\\^$*+?([|]/;

/** Finds any number of credentials in one pass over a text, by their first words. */
export class KnownCredentials {
  private readonly names = new Map<string, Set<string>>();
  /** By first word: how many characters precede it, and the whole length. */
  private readonly shapes = new Map<string, { lead: number; length: number }[]>();

  constructor(resources: readonly Resource[]) {
    for (const resource of resources) for (const one of credentialsOf(resource)) this.add(one);
  }

  get isEmpty(): boolean {
    return this.names.size === 0;
  }

  occurrencesIn(text: string): Occurrence[] {
    const found: Occurrence[] = [];
    for (const { 0: word, index } of text.matchAll(WORD)) {
      for (const { lead, length } of this.shapes.get(word) ?? []) {
        const start = index - lead;
        const value = text.substring(start, start + length);
        const names = value.length === length && this.names.get(value);
        if (names) found.push({ start, value, names });
      }
    }
    return found;
  }

  private add({ value, name }: Credential): void {
    const [first] = value.matchAll(WORD);
    if (!first) return;
    this.names.set(value, (this.names.get(value) ?? new Set<string>()).add(name));
    const shapes = this.shapes.get(first[0]) ?? [];
    if (shapes.some(({ lead, length }) => lead === first.index && length === value.length)) return;
    this.shapes.set(first[0], [...shapes, { lead: first.index, length: value.length }]);
  }
}

const holders: Index<Resource> = {
  name: 'holds credentials',
  keys: (resource) => (hasHint(resource.raw) && credentialsOf(resource).length ? [''] : []),
};

const knownIn = remembered((resources: readonly Resource[]) => new KnownCredentials(resources));

/** Kept from version to version of a source, until an object with a credential changes. */
export function credentialsIn(snapshot: Snapshot): KnownCredentials {
  return knownIn(snapshot.lookup(holders, ''));
}

const COMMON_KEYS = new Set(
  'apiVersion kind metadata name namespace labels spec rules matches path type value port ports targetPort selector endpoints addresses conditions ready secretName'.split(
    ' ',
  ),
);

/** Spares nearly all objects the search, which copies them. */
function hasHint(data: unknown): boolean {
  if (typeof data === 'string') return HINT.test(data);
  if (Array.isArray(data)) return data.some(hasHint);
  if (!isMapping(data)) return false;
  for (const key in data) {
    if ((!COMMON_KEYS.has(key) && HINT.test(key)) || hasHint(data[key])) return true;
  }
  return false;
}

const credentialsOf = remembered(({ kind, raw }: Resource): Credential[] => {
  // Its values are let go of on arrival.
  if (kind === 'Secret') return [];
  const found: Credential[] = [];
  hideInData(raw, (written, name) => {
    const shown = hideCredential(written, name);
    if (shown !== written && !written.includes(MASK)) {
      for (const value of spellingsOf(written, name))
        found.push({ value, name: name.toLowerCase() });
    }
    return shown;
  });
  return found;
});

/** As it is written, as a sample request that meets it has it, and as a URL or a regex does. */
function spellingsOf(written: string, name: string): string[] {
  const sent = REGEX_SYNTAX.test(written) ? [written, ...regexSamples(written)] : [written];
  // In a redirect or a rewrite, a variable or a fragment may follow it.
  sent.push(written.replace(/(?<=\w{6})[$#].*/s, ''));
  const parts = sent.flatMap((text) => [
    withoutScheme(text),
    ...(/cookie/i.test(name) ? cookiesIn(text).map(({ value }) => value) : []),
  ]);
  return unique(
    parts
      .filter((part) => hideCredential(part, name) !== part)
      .flatMap((part) => (/^[\w-]+$/.test(part) ? part : escapesOf(part))),
  );
}

function escapesOf(value: string): string[] {
  const inQuery = (text: string) => new URLSearchParams({ '': text }).toString().slice(1);
  return [
    value,
    inQuery(value),
    inQuery(inQuery(value)),
    quoteRegex(value),
    JSON.stringify(value).slice(1, -1),
  ];
}
