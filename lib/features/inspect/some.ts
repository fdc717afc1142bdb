/** The start of a list that may be very long. */
export interface Some<Item> {
  items: Item[];
  total: number;
}

const MAX_ENTRIES = 100;

export const URLS_PER_PAGE = 25;

export function some<Item>(all: readonly Item[]): Some<Item> {
  return someOf(all, (item) => item);
}

/** Only those that are shown are described. */
export function someOf<Raw, Item>(all: readonly Raw[], describe: (raw: Raw) => Item): Some<Item> {
  return { items: all.slice(0, MAX_ENTRIES).map(describe), total: all.length };
}
