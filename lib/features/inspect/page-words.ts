import type { ReachingUrls } from './urls';

/** Where a page lies. The URLs that don't arrive are counted apart, as the headings count them. */
export function describePage({ from, items, total, stopped }: ReachingUrls): string {
  const [end, reaching] = [from + items.length, total - stopped];
  return [
    from < reaching && span(from, Math.min(end, reaching), reaching),
    end > reaching && `${span(Math.max(0, from - reaching), end - reaching, stopped)} not arriving`,
  ]
    .filter(Boolean)
    .join(', and ');
}

function span(from: number, end: number, total: number): string {
  const [first, last, all] = [from + 1, end, total].map((n) => n.toLocaleString('en'));
  return `${first === last ? first : `${first}–${last}`} of ${all}`;
}
