import { structuredPatch, type StructuredPatchHunk } from 'diff';
import { groupBy } from '@/lib/collections/group';
import { rewriteYaml } from '@/lib/manifests/edit-yaml';
import { parseYaml } from '@/lib/manifests/kubectl-yaml';
import { maskYaml } from '@/lib/manifests/mask';
import { writeYaml } from '@/lib/manifests/write-yaml';
import type { Id } from '@/lib/snapshot/id';
import type { Resource } from '@/lib/snapshot/resource';
import type { ShellCommand } from '@/lib/text/shell-script';
import { shellQuote } from '@/lib/trace/shell-words';
import { withStep } from '../patch/step';
import { hunkLines } from '../read-diff';
import type { Work } from './work';

/** A List's item and JSON are not held as their file has them. */
const OWN_DOCUMENT = /^(?:[ \t]*(?:#.*)?\n)*["'\w]/;

interface Rewrite {
  file: string;
  line: number;
  before: string;
  after: string;
}

/**
 * A diff of each file, for `git apply`, which needs no repository. A new object goes after the one
 * that it serves. Undefined where the file's own lines can't be given.
 */
export function fileCommands(
  works: readonly Work[],
  find: (id: Id) => Resource | undefined,
): ShellCommand[] | undefined {
  const rewrites = new Map<Resource, Rewrite>();
  const creationsLast = works.toSorted(
    (a, b) => Number(a.type === 'create') - Number(b.type === 'create'),
  );
  for (const work of creationsLast) {
    const held = work.type === 'create' ? find(work.serves ?? '') : work.held;
    const { file = '', line = 1, text = '' } = held?.source ?? {};
    if (held?.provenance !== 'file' || !OWN_DOCUMENT.test(text)) return undefined;
    const after = rewritten(rewrites.get(held)?.after ?? text, work);
    rewrites.set(held, { file, line, before: text, after });
  }
  const commands = [...groupBy(rewrites.values(), ({ file }) => file)].map(([file, own]) =>
    commandFor(file, own),
  );
  return commands.every((command) => command !== undefined) ? commands : undefined;
}

function rewritten(text: string, work: Work): string {
  switch (work.type) {
    case 'create':
      return `${text.replace(/[^\n]$/, '$&\n')}---\n${writeYaml(work.manifest)}`;
    case 'edit':
      return rewriteYaml(text, work.steps.reduce(withStep, parseYaml(text)));
    case 'delete':
      return '';
  }
}

function commandFor(file: string, rewrites: readonly Rewrite[]): ShellCommand | undefined {
  const lines: string[] = [];
  let grown = 0;
  for (const rewrite of rewrites.toSorted((a, b) => a.line - b.line)) {
    const hunks = hunksOf(rewrite);
    if (!hunks) return undefined;
    const above = rewrite.line - 1;
    for (const hunk of hunks) {
      const [oldStart, newStart] = [hunk.oldStart + above, hunk.newStart + above + grown];
      lines.push(...hunkLines({ ...hunk, oldStart, newStart }));
    }
    grown += hunks.reduce((sum, { oldLines, newLines }) => sum + newLines - oldLines, 0);
  }
  // From the file's own folder, since git passes over a path that lies outside the current one.
  const slash = file.lastIndexOf('/');
  const folder = slash < 0 ? [] : ['-C', file.slice(0, slash) || '/'];
  const header = (side: string) => {
    const name = `${side}/${file.slice(slash + 1)}`;
    return /^[\w./-]+$/.test(name) ? name : JSON.stringify(name);
  };
  return {
    // Without the flag, a hunk at the end of a document would have to be at the end of its file.
    line: ['git', ...folder, 'apply', '--unidiff-zero'].map(shellQuote).join(' '),
    input: [`--- ${header('a')}`, `+++ ${header('b')}`, ...lines, ''].join('\n'),
  };
}

/** With as much context as shows no credential. */
function hunksOf({ before, after }: Rewrite): StructuredPatchHunk[] | undefined {
  const harmless = new Set([before, after].flatMap((text) => maskYaml(text).split('\n')));
  const isHarmless = (line: string) => line.startsWith('\\') || harmless.has(line.slice(1));
  for (const context of [3, 2, 1]) {
    const { hunks } = structuredPatch('', '', before, after, '', '', { context });
    if (hunks.every(({ lines }) => lines.every(isHarmless))) return hunks;
  }
  return undefined;
}
