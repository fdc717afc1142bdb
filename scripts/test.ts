// Every check in turn. One that fails does not keep the others from running.
import { spawnSync } from 'node:child_process';
import { hasChromium } from '@/e2e/harness/chromium';
import { hasTools, TOOLSET_NAMES } from '@/e2e/harness/tools';

const missing: string[] = TOOLSET_NAMES.filter((toolset) => !hasTools(toolset));
if (!hasChromium()) missing.push('Chromium');

function passes(script: string, ...args: string[]): boolean {
  console.log(`\n── ${script} ──`);
  const command = [process.env.npm_execpath ?? '', 'run', '--silent', script, '--', ...args];
  return spawnSync(process.execPath, command, { stdio: 'inherit' }).status === 0;
}

const failed = ['format:check', 'lint', 'types', 'floors', 'unused', 'test:unit'].filter(
  (script) => !passes(script),
);
const onTheBuild = ['test:live', ...(missing.includes('Chromium') ? [] : ['test:browser'])];
if (passes('build', '--if-stale')) failed.push(...onTheBuild.filter((script) => !passes(script)));
else failed.push('build');

if (missing.length) {
  console.log(
    `\nSKIPPED: the tests that need ${missing.join(', ')}. The top of this output says how to get them.`,
  );
}
console.log(failed.length ? `\nFAILED: ${failed.join(', ')}` : '\nPassed.');
process.exitCode = failed.length ? 1 : 0;
