/** No kind has this field, so the API server refuses an object that is marked with it. */
export const PARTIAL = { 'routescope.dev/partial': true } as const;

export const PARTIAL_NOTE =
  "# Only the fields that bear on routing were read. Don't apply this in place of the object.";

/** Whether a text holds an object of which only a part was read. Applying it would strip the rest. */
export function hasPartialObject(text: string): boolean {
  return [PARTIAL_NOTE, ...Object.keys(PARTIAL)].some((mark) => text.includes(mark));
}
