import { MASK } from '@/lib/base/credentials';
import { shellScript } from '@/lib/base/text/shell-script';
import { hasPartialObject } from '@/lib/objects/manifests/partial';
import { label } from '@/lib/objects/snapshot/id';
import type { Problem } from './problems';

export interface Export {
  yaml: string;
  /** Absent where applying the YAML as it is would fail or do harm. */
  command?: string;
  /** Why there is no command. */
  warnings: string[];
}

const INVALID = 'This draft is invalid: the API server would refuse it.';
const MASKED = `Values shown as ${MASK} are masked credentials. Put the real ones back before you apply this.`;
const PARTIAL = 'Only a part of an object here was read. Applying it would strip the rest.';
const DELETES =
  'kubectl apply does not understand "$patch: delete". Use kubectl delete for those objects.';

/** The draft as it leaves the designer. Whatever makes it unfit to apply is said at its top. */
export function exportOf(text: string, problems: readonly Problem[], context?: string): Export {
  const draft = withoutHeader(text);
  const refusals = problems.filter(({ invalid }) => invalid);
  const warnings = [
    ...(refusals.length ? [INVALID] : []),
    ...(draft.includes(MASK) ? [MASKED] : []),
    ...(hasPartialObject(draft) ? [PARTIAL] : []),
    ...(/^\$patch: *delete/m.test(draft) ? [DELETES] : []),
  ];
  const details = refusals
    .slice(0, 10)
    .map(
      ({ object, field, message }) => `  ${object ? `${label(object)} ${field}: ` : ''}${message}`,
    );
  const header = [...warnings.slice(0, 1), ...details, ...warnings.slice(1)]
    .map((line) => `# ${line.replace(/[\r\n\u0085\u2028\u2029]+/g, ' ')}\n`)
    .join('');
  const yaml = `${header}${draft}${draft.endsWith('\n') ? '' : '\n'}`;
  return { yaml, warnings, command: warnings.length ? undefined : applyCommand(yaml, context) };
}

/** An export that was pasted back has the warnings of its own day at its top. */
function withoutHeader(draft: string): string {
  let rest = draft;
  for (const warning of [INVALID, MASKED, PARTIAL, DELETES]) {
    if (!rest.startsWith(`# ${warning}`)) continue;
    rest = rest.replace(warning === INVALID ? /^.*\r?\n(# {3}\S.*\r?\n)*/ : /^.*\r?\n/, '');
  }
  return rest;
}

function applyCommand(yaml: string, context?: string): string {
  const flag = context ? ` --context=${shellWord(context)}` : '';
  // A terminal acts on control characters in a paste, and only a comment can hold one as it is.
  const inert = yaml.replaceAll('\r\n', '\n').replace(/[^\P{Cc}\n\t]/gu, ' ');
  return shellScript([{ line: `kubectl${flag} apply -f -`, input: inert }]);
}

function shellWord(word: string): string {
  if (/^[\w@:./-]+$/.test(word)) return word;
  return `'${word.replace(/\p{Cc}/gu, ' ').replaceAll("'", "'\\''")}'`;
}
