import { expect, test } from 'vitest';
import { offsetShowing } from './sight';

test.each([
  ['in sight stays', { top: 50, height: 100 }, 20, 20],
  ['cut off at the bottom rises just enough', { top: 200, height: 150 }, 20, -70],
  ['above the frame comes down', { top: 0, height: 100 }, -300, 20],
  ['that is too tall starts at the top', { top: 400, height: 900 }, 20, -380],
  ['that fills the frame stays', { top: 0, height: 900 }, -300, -300],
])('a card %s', (_, span, offset, wanted) => {
  expect(offsetShowing(span, 300, offset, 20)).toBe(wanted);
});
