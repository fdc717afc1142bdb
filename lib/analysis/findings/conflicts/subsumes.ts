import type { Condition, Match, Test } from '@/lib/model/match';
import type { Runtime } from '@/lib/model/runtime';
import { passes } from '@/lib/routing/match/holds';
import { regexSamples } from '@/lib/routing/match/regex-sample';
import { OTHER_HOST } from '@/lib/routing/walk/sample';

/** A text that a narrower test is unlikely to take by accident. */
const ODD = 'Z9-_.~q7';

/** Whether `broad` takes every request that `narrow` takes. Each is a list of parts that must all hold. */
export function subsumes(
  broad: readonly Match[],
  narrow: readonly Match[],
  runtime: Runtime,
): boolean {
  return broad.every((part) => {
    if (part.type !== 'condition')
      return narrow.some((one) => signatureOf(one) === signatureOf(part));
    const rivals = narrow.filter((one) => isAbout(part, one));
    const takesAll = (values: readonly string[]) =>
      values.length > 0 && values.every((value) => passes(part.test, value, runtime));
    if (!rivals.length) return takesAll(anyValueOf(part));
    return rivals.some(
      (one) => isSameTest(part.test, one.test) || takesAll(witnessesOf(one, runtime)),
    );
  });
}

/** False where no request can meet both. True is only a hint. */
export function mayOverlap(a: readonly Match[], b: readonly Match[], runtime: Runtime): boolean {
  const reaches = (from: Condition, to: Condition) =>
    witnessesOf(from, runtime).some((value) => passes(to.test, value, runtime));
  return a.every(
    (one) =>
      one.type !== 'condition' ||
      b.every((other) => !isAbout(one, other) || reaches(one, other) || reaches(other, one)),
  );
}

/** Equal for matches that ask the same, wherever they are written. */
export function signatureOf(match: Match): string {
  return JSON.stringify(match, (key, value: unknown) =>
    key === 'field' || key === 'span' ? undefined : value,
  );
}

function isAbout(condition: Condition, other: Match): other is Condition {
  if (other.type !== 'condition') return false;
  const subjectOf = ({ subject }: Condition) => (subject === 'sni' ? 'host' : subject);
  if (subjectOf(condition) !== subjectOf(other)) return false;
  return condition.subject === 'header'
    ? condition.name?.toLowerCase() === other.name?.toLowerCase()
    : condition.name === other.name;
}

function isSameTest(a: Test, b: Test): boolean {
  if (a.kind === 'present') return true;
  const isPlain = a.kind !== 'wildcard' && a.kind !== 'regex';
  return (
    a.kind === b.kind && a.value === b.value && (isPlain || JSON.stringify(a) === JSON.stringify(b))
  );
}

/** Every request has a host and a path. A header, say, it may lack. */
function anyValueOf({ subject }: Condition): string[] {
  if (subject === 'path') return ['/', '/x', `/${ODD}/${ODD}`];
  return subject === 'host' || subject === 'sni' ? [OTHER_HOST, 'z9.q-7.test', 'x'] : [];
}

const regexWitnesses = new WeakMap<Test, readonly string[]>();

/** Values that a condition takes, as unlike each other as it allows. */
function witnessesOf({ test, subject }: Condition, runtime: Runtime): readonly string[] {
  switch (test.kind) {
    case 'exact':
      return [test.value];
    case 'prefix':
      return [test.value, test.value + ODD, `${test.value}x/${ODD}`];
    case 'segments': {
      const stem = test.value.replace(/\/+$/, '');
      return [stem || '/', `${stem}/`, `${stem}/x`, `${stem}/${ODD}/${ODD}`];
    }
    case 'wildcard': {
      const labels = test.depth === 'any' ? ['x', '9-q7', 'a.b'] : ['x', '9-q7'];
      return labels.map((labelled) => test.value.replace('*', labelled));
    }
    case 'cidr':
    case 'present':
      return [];
    case 'regex': {
      const known = regexWitnesses.get(test);
      if (known) return known;
      const odd = subject === 'path' ? `${ODD}/${ODD}` : '9-q7';
      const witnesses = regexSamples(test.value)
        .flatMap((text) => [text, text + odd, `${text}/${odd}`, text.replace(/x(?!.*x)/, odd)])
        .flatMap((text) => (subject === 'path' ? [text, `/${odd}${text}`] : text))
        .filter((text) => (subject === 'path' ? text.startsWith('/') : !text.includes('/')))
        .filter((text) => passes(test, text, runtime));
      regexWitnesses.set(test, witnesses);
      return witnesses;
    }
  }
}
