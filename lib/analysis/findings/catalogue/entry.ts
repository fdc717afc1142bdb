/** By code: a title of a few words, and what it means in a sentence or two. */
export type Entries = Readonly<Record<string, readonly [title: string, meaning: string]>>;
