import { formatField } from '@/lib/base/field';
import { ENGINE } from '@/lib/engine';
import { valueOf } from '@/lib/features/design/forms/edits';
import { typeIn } from '@/lib/features/design/forms/typing';
import { review } from '@/lib/features/design/review';
import { fieldsOf } from './design-walk';

/** Types in a draft's forms as the screen does, with a new form and a new review after each key. */
export function keyboardOn(draft) {
  let typing;
  /** `box` is a field, or the label of a box. */
  function fill(object, box, typed) {
    const { workspace } = draft;
    const input = fieldsOf(workspace.drafted.find(({ id }) => id === object)).find(
      ({ label, path, options }) => !options && [label, formatField(path)].includes(box),
    );
    const entry = { object, input, value: valueOf(input, typed) };
    typing = typeIn(ENGINE, draft.text, entry, typing, review(workspace, []).unshared);
    draft.text = typing.text;
  }
  return {
    fill,
    /** Empties the box, and types key by key. */
    retype(object, box, text) {
      for (let length = 0; length <= text.length; length++)
        fill(object, box, text.slice(0, length));
    },
  };
}
