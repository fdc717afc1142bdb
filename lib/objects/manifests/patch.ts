import * as z from 'zod/mini';

const path = z.readonly(z.array(z.union([z.string(), z.int().check(z.nonnegative())])));

/** A field and the value that it must have. Null: it must be absent. */
const test = z.object({ path, value: z.unknown() });

const step = z.object({
  /** `append` has the path of its list, and `insert` that of its place in it. */
  type: z.enum(['set', 'insert', 'append', 'remove']),
  path,
  /** Masked. For the removal of a list's entry: what tells that entry from the others. */
  value: z.optional(z.unknown()),
  /** They hold while `path` leads to the field that was meant, and that is as it was. */
  tests: z.array(test),
  /** Where a list grows or shrinks: how many of its entries were like `value` before. */
  alike: z.optional(z.number()),
});

/** What a fix does to one object, without a copy of the rest of it. Browsers store these. */
export const patchSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('edit'), object: z.string(), steps: z.array(step) }),
  z.object({
    type: z.literal('create'),
    object: z.string(),
    manifest: z.record(z.string(), z.unknown()),
    /** The object for whose sake it is made. */
    serves: z.optional(z.string()),
  }),
  z.object({ type: z.literal('delete'), object: z.string() }),
]);

export type Patch = z.infer<typeof patchSchema>;
export type Step = z.infer<typeof step>;
export type Test = z.infer<typeof test>;
