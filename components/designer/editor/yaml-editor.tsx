import { useEffect, useEffectEvent, useRef } from 'react';
import { usePost, useTheme } from '@/components/hooks';
import { EDITOR_KEY } from '@/lib/features/design/history';
import type { Name } from '@/lib/features/design/names';
import type { Wanted } from '@/lib/features/design/wanted';
import { locate } from '@/lib/objects/manifests/locate';
import { useDesigner } from '../state/designer';
import { completeNames } from './completion';
import { monaco } from './monaco';
import { markProblems, showText } from './sync';
import { matchPageTheme } from './theme';

const OPTIONS: monaco.editor.IStandaloneEditorConstructionOptions = {
  ariaLabel: "The draft's YAML. Control+M lets Tab leave the editor.",
  placeholder: 'Manifests appear here. Or type or paste some.',
  automaticLayout: true,
  fontFamily: "'JetBrains Mono Variable', ui-monospace, monospace",
  fontSize: 12,
  lineHeight: 19,
  tabSize: 2,
  lineNumbersMinChars: 3,
  lineDecorationsWidth: 12,
  padding: { top: 8, bottom: 8 },
  minimap: { enabled: false },
  // Dimmed, the last line's number would be too faint to read.
  renderFinalNewline: 'on',
  stickyScroll: { enabled: false },
  scrollbar: { verticalScrollbarSize: 8, horizontalScrollbarSize: 8, useShadows: false },
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  scrollBeyondLastLine: false,
  renderLineHighlight: 'none',
  folding: false,
  wordWrap: 'on',
  wrappingIndent: 'deepIndent',
  codeLens: false,
  links: false,
  occurrencesHighlight: 'off',
  fixedOverflowWidgets: true,
  wordBasedSuggestions: 'off',
  quickSuggestions: { other: true, strings: true },
  unicodeHighlight: { ambiguousCharacters: false },
};

export default function YamlEditor() {
  const { text, read, write, review, selection, objects } = useDesigner();
  const { theme } = useTheme();
  const post = usePost();
  const frame = useRef<HTMLDivElement>(null);
  const editor = useRef<monaco.editor.IStandaloneCodeEditor>(undefined);
  const following = useRef(false);

  const findNames = useEffectEvent(async (wanted: Wanted, typed: string): Promise<Name[]> =>
    (await post('design/names', { wanted, typed })).json(),
  );

  useEffect(() => {
    if (!frame.current) return;
    const model = monaco.editor.createModel(read(), 'yaml');
    const created = monaco.editor.create(frame.current, { ...OPTIONS, model });
    editor.current = created;
    model.onDidChangeContent(() => following.current || write(model.getValue(), EDITOR_KEY));
    const completion = completeNames((wanted, typed) => findNames(wanted, typed));
    void document.fonts.ready.then(() => monaco.editor.remeasureFonts());
    return () => [completion, created, model].forEach((each) => each.dispose());
  }, [read, write]);

  useEffect(() => {
    matchPageTheme();
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    scheme.addEventListener('change', matchPageTheme);
    return () => scheme.removeEventListener('change', matchPageTheme);
  }, [theme]);

  useEffect(() => {
    const model = editor.current?.getModel();
    following.current = true;
    const changed = model && showText(model, read());
    following.current = false;
    if (changed) editor.current?.revealLineInCenterIfOutsideViewport(changed.startLineNumber);
  }, [text, read]);

  const { problems, current } = review;
  useEffect(() => {
    const model = editor.current?.getModel();
    if (model && current) markProblems(model, problems);
  }, [problems, current]);

  const resource = selection && objects.get(selection.object);
  const line = resource && locate(resource, selection.field)?.line;
  useEffect(() => {
    if (!line) return;
    const mark = editor.current?.createDecorationsCollection([
      {
        range: new monaco.Range(line, 1, line, 1),
        options: { isWholeLine: true, className: 'bg-accent-soft' },
      },
    ]);
    // The form that opened with the selection has just taken part of the editor's room.
    editor.current?.layout();
    if (!editor.current?.hasTextFocus()) editor.current?.revealLineInCenterIfOutsideViewport(line);
    return () => mark?.clear();
  }, [line]);

  return <div ref={frame} data-edits-draft className="absolute inset-0" />;
}
