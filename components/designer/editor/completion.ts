import { wantedAtCursor } from '@/lib/features/design/cursor';
import type { Name } from '@/lib/features/design/names';
import type { Wanted } from '@/lib/features/design/wanted';
import { monaco } from './monaco';

/** Completes the source's own names and ports, beside what the schema completes. */
export function completeNames(find: (wanted: Wanted, typed: string) => Promise<Name[]>) {
  return monaco.languages.registerCompletionItemProvider('yaml', {
    triggerCharacters: [' '],
    async provideCompletionItems(model, position) {
      const wanted = wantedAtCursor(model.getValue(), model.getOffsetAt(position));
      if (!wanted) return { suggestions: [] };
      const { lineNumber, column } = position;
      const typed =
        /[\w.-]*$/.exec(model.getLineContent(lineNumber).slice(0, column - 1))?.[0] ?? '';
      const range = new monaco.Range(lineNumber, column - typed.length, lineNumber, column);
      const names = await find(wanted, typed).catch(() => []);
      return {
        incomplete: true,
        suggestions: names.map(({ value, detail }) => ({
          label: { label: value, description: detail },
          kind: monaco.languages.CompletionItemKind.Reference,
          insertText: value,
          range,
        })),
      };
    },
  });
}
