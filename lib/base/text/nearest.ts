import { distance } from 'fastest-levenshtein';

/**
 * The names that someone who wrote `written` may have meant, likeliest first: those a typo away,
 * and those that differ by a prefix or suffix, as when Helm puts the release's name in front.
 */
export function nearNames(written: string, names: Iterable<string>): string[] {
  const wanted = written.toLowerCase();
  const tolerance = Math.min(3, Math.floor(wanted.length / 3));
  const hasPart = (whole: string, part: string) => `-${whole}-`.includes(`-${part}-`);
  return [...names]
    .filter((name) => name !== written)
    .map((name) => {
      const lower = name.toLowerCase();
      const apart = distance(wanted, lower);
      const isTypo = apart <= tolerance || (apart === 2 && sorted(wanted) === sorted(lower));
      return { name, apart, isNear: isTypo || hasPart(lower, wanted) || hasPart(wanted, lower) };
    })
    .filter(({ isNear }) => isNear)
    .sort((a, b) => a.apart - b.apart || (a.name < b.name ? -1 : 1))
    .map(({ name }) => name);
}

/** So small a difference that it is hardly another name. `shop-a` and `shop2` are others than `shop-b` and `shop`. */
export function isTypoOf(written: string, meant: string): boolean {
  const [a = '', b = ''] = [written, meant].map((name) => name.toLowerCase().replace(/[-_.]/g, ''));
  const words = meant.toLowerCase().split(/[-_.]/);
  const isTag = words.some(
    (word) => word.length < 3 && !written.toLowerCase().includes(`-${word}`),
  );
  const isClose = distance(a, b) <= 1 || (distance(a, b) === 2 && sorted(a) === sorted(b));
  return a === b || (isClose && !isTag && a.replace(/\D/g, '') === b.replace(/\D/g, ''));
}

function sorted(text: string): string {
  return [...text].sort().join('');
}
