/** Characters in one input. Node holds no string of much more. */
export const MAX_INPUT_LENGTH = 400_000_000;

/** Levels of nesting in one document. */
export const MAX_DEPTH = 100;

/** Characters that aliases may add to one input when they are written out. */
export const MAX_ALIAS_EXPANSION = 20_000_000;

/** Errors reported for one input. Reading goes on after the last. */
export const MAX_READ_ERRORS = 100;
