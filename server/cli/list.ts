import type { Command } from 'commander';
import { exposureCsv } from '@/lib/features/exposure/columns';
import { unknownLeftOut } from '@/lib/features/exposure/filter';
import {
  AUTH_STATES,
  type AuthState,
  type Scope,
  SCOPES,
} from '@/lib/features/exposure/filter-values';
import { describeLeftOut } from '@/lib/features/exposure/open-words';
import { openCounts } from '@/lib/features/exposure/openness';
import { exposureRows } from '@/lib/features/exposure/rows';
import { linesOf } from '@/lib/features/exposure/table';
import { unmodelledKinds } from '@/lib/features/inspect/overview';
import { choiceOption } from './list-flags';
import { listText, openText, unmodelledText } from './list-text';
import { load, mention } from './load';
import { sourceFlagsOf } from './source-flags';
import { outputOption, print, printJson, safeLines } from './terminal';

interface Flags {
  output: 'text' | 'json' | 'csv';
  scope?: Scope[];
  auth?: AuthState[];
}

export function register(program: Command): void {
  program
    .command('list')
    .description('show what is exposed where')
    .addOption(choiceOption('--scope <scopes>', 'keep rows by their scope', SCOPES))
    .addOption(choiceOption('--auth <states>', 'keep rows by their authentication', AUTH_STATES))
    .addOption(outputOption('json', 'csv'))
    .action(async ({ output, scope, auth }: Flags, command: Command) => {
      const { model, mask } = await load(sourceFlagsOf(command));
      const rows = mask(exposureRows(model, { scope, auth }));
      const lines = linesOf(model, Date.now());
      const leftOut = unknownLeftOut(model, lines, { scope, auth });
      const unmodelled = unmodelledKinds(model);
      const omitted = unmodelledText(unmodelled);
      if (output === 'json') printJson({ rows });
      else if (output === 'csv') process.stdout.write(safeLines(exposureCsv(rows)));
      else if (!lines.length && omitted.length) print(['No route can be listed.', ...omitted]);
      else {
        print(listText(rows, lines.length));
        if (lines.length) print(openText(openCounts(model, lines), unmodelled));
      }
      if (output !== 'text') for (const text of omitted) mention(text);
      if (!leftOut) return;
      const flags = [scope && '--scope', auth && '--auth'].filter(Boolean).join(' and ');
      const doubt = `${describeLeftOut(leftOut)} To include such rules, add unknown to ${flags}.`;
      if (output === 'text') print([doubt]);
      else mention(doubt);
    });
}
