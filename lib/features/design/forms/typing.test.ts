import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatField } from '@/lib/base/field';
import { ENGINE, KINDS } from '@/lib/engine';
import { demoModel } from '@/lib/testing/demo';
import { draftOn } from '@/lib/testing/design';
import { fieldsOf } from '@/lib/testing/design-walk';
import { object } from '@/lib/testing/scenario';
import { objectsIn } from '../dependents/follow';
import { arrangedAs } from './arrangement';
import { typedOf, valueOf } from './edits';
import { formsTo } from './forms';
import { typeIn } from './typing';

const model = demoModel();
const keyOf = ({ path, label }) => `${formatField(path)} ${label}`;
const boxesIn = (text, id, paths) =>
  fieldsOf(
    objectsIn(KINDS, text).find((each) => each.id === id),
    paths,
  ).filter(
    ({ options, rows, control, disabled }) => !options && !rows && control !== 'flag' && !disabled,
  );

/** Gives the draft after a box has shown each of these texts in turn. */
function typed(start, id, box, texts) {
  let typing;
  for (const text of texts) {
    const draft = typing?.text ?? start;
    const input = boxesIn(draft, id, [box.path]).find((each) => keyOf(each) === keyOf(box));
    typing = typeIn(ENGINE, draft, { object: id, input, value: valueOf(input, text) }, typing, []);
  }
  return typing.text;
}

test('whatever keys lead to a value, the draft is as if it had been put in at once', () => {
  const ids = KINDS.drafted
    .flatMap((kind) => model.snapshot.ofKind(kind))
    .filter((each) => fieldsOf(each).some(({ value }) => value))
    .map(({ id }) => id);
  const keys = fc.array(fc.constantFrom('a', '8', '/', '.', ', ', ': ', '#', ' '), {
    maxLength: 3,
  });
  const property = fc.property(fc.constantFrom(...ids), fc.nat(), keys, (id, index, strokes) => {
    const draft = draftOn(model);
    draft.act({ type: 'open', object: id });
    let line = 0;
    const start = draft.text.replace(
      /^[ -]*[\w./-]+:?( [^|>#\n]*)?$/gm,
      (text) => `${text} # ${line++}`,
    );
    const boxes = boxesIn(start, id).filter(({ value }) => value !== undefined);
    const box = boxes[index % boxes.length];
    const shown = typedOf(box);
    const way = [
      shown.slice(0, -1),
      '',
      ...strokes.map((_, length) => strokes.slice(0, length + 1).join('')),
    ];
    expect(typed(start, id, box, [...way, shown])).toBe(start);
    const changed = typed(start, id, box, [...way, `${shown}1`]);
    expect(changed).toBe(typed(start, id, box, [`${shown}1`]));
    expect(changed.match(/# \d+$/gm)).toEqual(start.match(/# \d+$/gm));
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
});

test('a box stays in its place in the form when it is emptied', () => {
  const formOf = (headers) => {
    const raw = object('traefik.io/v1alpha1', 'Middleware', 'a/b', { spec: { headers } });
    return formsTo(ENGINE, { kind: 'Middleware', raw }, '')[0].fields;
  };
  const [first, emptied] = [formOf({ referrerPolicy: 'origin' }), formOf({})];
  expect(arrangedAs(first, emptied)[1]).toMatchObject({
    label: 'Referrer policy',
    value: undefined,
  });
  expect(arrangedAs(first, emptied.slice(1))).toBeUndefined();
});
