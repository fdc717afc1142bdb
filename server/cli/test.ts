import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import type { Command } from 'commander';
import { InputError } from '@/lib/base/errors';
import { counted } from '@/lib/base/text/sentence';
import { readTests } from '@/lib/features/expectations/read';
import { runTest, type TestResult } from '@/lib/features/expectations/run';
import { junitOf } from '@/lib/features/report/junit';
import { decodeText } from '@/lib/objects/manifests/decode';
import { fileFault } from '@/server/system-error';
import { load } from './load';
import { type SourceFlags, sourceFlagsOf } from './source-flags';
import { colours, outputOption, paragraph, print, printJson, safe, safeLines } from './terminal';

const { dim, green, red } = colours;

export function register(program: Command): void {
  program
    .command('test')
    .description('hold requests to what a file expects of them; exits 1 if one differs')
    .argument('<file>', 'YAML or JSON, or - for standard input')
    .addOption(outputOption('json', 'junit'))
    .action(async (file: string, { output }: { output: string }, command: Command) => {
      const flags = sourceFlagsOf(command);
      const tests = readTests(await textOf(file, flags), file, process.env);
      const { model, mask } = await load(flags);
      const results = tests.map((test) => mask(runTest(model, test)));
      const failed = results.filter(({ differences }) => differences.length).length;
      const passed = results.length - failed;
      process.exitCode = failed ? 1 : 0;
      if (output === 'json') printJson({ passed, failed, results });
      else if (output === 'junit') print([safeLines(junitOf(file, results))]);
      else {
        const summary = failed
          ? red(`${failed} of ${counted(results.length, 'test')} failed.`)
          : green(`${counted(passed, 'test')} passed.`);
        print([...results.flatMap((result) => resultText(file, result)), '', summary]);
      }
    });
}

async function textOf(file: string, { filename = [], overlay = [] }: SourceFlags): Promise<string> {
  if (file === '-' && [...filename, ...overlay].includes('-'))
    throw new InputError('Standard input can be read only once, but "-" is given twice.');
  if (file === '-') return decodeText(await buffer(process.stdin));
  try {
    return decodeText(fs.readFileSync(file));
  } catch (error) {
    throw new InputError(`${file}: ${fileFault(error)}`);
  }
}

function resultText(file: string, { name, line, differences, verdict }: TestResult): string[] {
  if (!differences.length) return [`${green('✓')} ${safe(name)}`];
  return [
    `${red('✗')} ${safe(name)}  ${dim(safe(`${file}:${line}`))}`,
    ...differences.flatMap((difference) => paragraph(difference, 4)),
    ...(verdict ? paragraph(verdict, 4, dim) : []),
  ];
}
