import * as monaco from 'monaco-editor/editor';
import 'monaco-editor/features/register.all';
import 'monaco-editor/languages/definitions/yaml/register';
import { configureMonacoYaml } from 'monaco-yaml';
import { KINDS } from '@/lib/engine';
import { editorSchema } from '@/lib/objects/schemas/json-schema';

self.MonacoEnvironment = {
  getWorker: () => new Worker(new URL('./editor.worker.ts', import.meta.url), { type: 'module' }),
};

/** monaco-yaml asks for its worker in a way that Monaco no longer serves, so it is started here. */
function createWebWorker<Api extends object>({ createData }: { createData?: unknown }) {
  const worker = new Worker(new URL('./yaml.worker.ts', import.meta.url), { type: 'module' });
  worker.postMessage('ignore');
  worker.postMessage(createData);
  return monaco.editor.createWebWorker<Api>({ worker });
}

configureMonacoYaml(
  { ...monaco, editor: { ...monaco.editor, createWebWorker } },
  {
    enableSchemaRequest: false,
    // The server marks problems as the API server would, and a second opinion would only repeat it.
    validate: false,
    format: { enable: false },
    schemas: [
      { uri: 'inmemory://routescope/schema.json', fileMatch: ['*'], schema: editorSchema(KINDS) },
    ],
  },
);

export { monaco };
