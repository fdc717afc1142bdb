import type { Problem } from '@/lib/features/design/problems';
import { monaco } from './monaco';

type TextModel = monaco.editor.ITextModel;

/** Replaces only the stretch that differs, so that the cursor and the scroll position stay. */
export function showText(model: TextModel, wanted: string): monaco.Range | undefined {
  const old = model.getValue();
  const text = wanted.replace(/\r\n?|\n/g, model.getEOL());
  if (old === text) return undefined;
  const shortest = Math.min(old.length, text.length);
  let start = 0;
  while (start < shortest && old[start] === text[start]) start++;
  let end = 0;
  while (end < shortest - start && old.at(-1 - end) === text.at(-1 - end)) end++;
  const range = monaco.Range.fromPositions(
    model.getPositionAt(start),
    model.getPositionAt(old.length - end),
  );
  model.applyEdits([{ range, text: text.slice(start, text.length - end) }]);
  // The stretch may have begun inside a surrogate pair.
  if (model.getValue() !== text) model.setValue(text);
  return range;
}

const SEVERITIES = {
  error: monaco.MarkerSeverity.Error,
  warning: monaco.MarkerSeverity.Warning,
  info: monaco.MarkerSeverity.Info,
};

export function markProblems(model: TextModel, problems: readonly Problem[]): void {
  const markers = problems.flatMap(({ range, severity, message }) =>
    range
      ? {
          severity: SEVERITIES[severity],
          message,
          startLineNumber: range.line,
          startColumn: range.column,
          endLineNumber: range.endLine,
          endColumn: range.endColumn,
        }
      : [],
  );
  monaco.editor.setModelMarkers(model, 'routescope', markers);
}
