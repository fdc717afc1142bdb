import fs from 'node:fs';
import { expect, test } from 'vitest';
import { VIEWER_RULES_FILE, viewerRules } from './viewer-rules';

test("the chart's viewer rules are what `npm run viewer-rules` writes", () => {
  expect(fs.readFileSync(VIEWER_RULES_FILE, 'utf8')).toBe(viewerRules());
});
