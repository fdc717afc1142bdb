import { expect, test } from 'vitest';
import { withFix, withText } from './layer-stack';

const namesOf = (layers) => layers.map(({ name }) => name);
const fix = (object) => ({ title: 'Remove it', patches: [{ type: 'delete', object }] });

test('two files of one name are both kept, and the same file only once', () => {
  const layers = ['a', 'b', 'a'].reduce((all, text) => withText(all, text, 'route.yaml'), []);
  expect(layers).toEqual([
    { name: 'route.yaml (2)', text: 'b' },
    { name: 'route.yaml', text: 'a' },
  ]);
});

test.each(['draft', 'paste 1', 'fix: it'])('a file named %s is taken for nothing else', (name) => {
  expect(namesOf(withText(withText([], 'a'), 'b', name))).toEqual(['paste 1', `./${name}`]);
});

test('fixes may share a title, none is tried twice, and all lie over a later paste', () => {
  const layers = [fix('a'), fix('b'), fix('b')].reduce(withFix, []);
  expect(namesOf(withText(layers, 'c'))).toEqual([
    'paste 1',
    'fix: Remove it',
    'fix: Remove it (2)',
  ]);
});
