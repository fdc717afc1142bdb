import { expect } from 'vitest';
import { trace } from '@/lib/analysis/results/trace';
import { answerTo, changesOf, modelOf } from './scenario';

/**
 * Checks the first cause of a request, as `code object`, and the answer once its fix is laid over.
 * Without `fixed`, there must be no fix.
 */
export function expectDiagnosis(parts, { cause, fixed, says, severity, keeps = {}, ...request }) {
  const model = modelOf(...parts);
  const [first] = trace(model, request).causes;
  expect(`${first?.code} ${first?.object}`).toBe(cause);
  if (says) expect(first.message).toContain(says);
  if (severity) expect(first.severity).toBe(severity);
  const after = first.fix && model.overlay(changesOf(first.fix.manifests));
  expect(after && answerTo(after, request.url, request)).toBe(fixed);
  for (const [url, answer] of Object.entries(keeps)) expect(answerTo(after, url)).toBe(answer);
}
