import { describe, expect, test } from 'vitest';
import { based, rebased, record, redo, undo } from './history';

const EMPTY = { past: [], present: { text: '', baselines: {} }, future: [] };
const typed = (history, text, time, key = 'editor') => record(history, text, { key, time });

test('quick typing undoes as one step, and a pause or another field starts the next', () => {
  const quick = typed(typed(EMPTY, 'a', 0), 'ab', 200);
  expect(undo(quick).present.text).toBe('');
  expect(undo(typed(quick, 'abc', 5000)).present.text).toBe('ab');
  expect(undo(typed(quick, 'abc', 300, 'form')).present.text).toBe('ab');
});

test('redo brings back what was undone, until something else is written', () => {
  const undone = undo(record(EMPTY, 'a'));
  expect(redo(undone).present.text).toBe('a');
  expect(redo(record(undone, 'b')).present.text).toBe('b');
});

describe('what a draft is based on', () => {
  const ID = 'HTTPRoute/shop/cart';
  const opened = based(record(EMPTY, 'cart'), { [ID]: 'first' });
  const cleared = (history) => based(record(history, ''), {});
  /** Once somebody else has changed the object. */
  const baseline = (history) => based(history, { [ID]: 'theirs' }).present.baselines[ID];

  test('comes back with Undo and Redo, but not with a new copy', () => {
    expect(baseline(undo(cleared(opened)))).toBe('first');
    expect(baseline(redo(based(undo(opened), {})))).toBe('first');
    expect(baseline(record(cleared(opened), 'cart'))).toBe('theirs');
  });

  test('stays through a cut and a paste in the editor', () => {
    expect(baseline(typed(based(typed(opened, '', 0), {}), 'cart', 5000))).toBe('first');
  });

  test('is what Apply wrote, and then what Revert restored', () => {
    const applied = cleared(rebased(opened, { [ID]: 'mine' }));
    expect(baseline(undo(applied))).toBe('mine');
    expect(baseline(undo(rebased(applied, { [ID]: 'restored' }, { [ID]: 'mine' })))).toBe(
      'restored',
    );
  });

  test('stays for an older draft, which never saw the change in between', () => {
    const again = based(record(cleared(opened), 'again'), { [ID]: 'second' });
    expect(baseline(undo(undo(rebased(again, { [ID]: 'mine' }))))).toBe('first');
  });
});
