import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MASK } from '@/lib/base/credentials';
import { exportOf } from './export';

/** Runs the command in a real shell, where kubectl is a function that prints what it was given. */
function received(command) {
  const kubectl = 'kubectl() { printf "%s\\n" "$@"; cat; }\n';
  return execFileSync('sh', ['-c', kubectl + command], { encoding: 'utf8' });
}

test("the shell hands kubectl the user's text and context as they are", () => {
  const yaml = 'a: $(echo run) `echo run` $HOME \\n\nEOF\necho run\nEOF-2\n';
  const context = "it's $(echo run); *";
  expect(received(exportOf(yaml, [], context).command)).toBe(
    `--context=${context}\napply\n-f\n-\n${yaml}`,
  );
});

test('the command holds no character that a terminal would act on', () => {
  expect(exportOf('# \u001b[201~\u0003\r\na: 1\n', []).command).toContain('#  [201~ \na: 1\n');
});

test('an invalid draft says so in comments, and gives no command', () => {
  const problem = {
    invalid: true,
    object: 'HTTPRoute/a/b',
    field: 'spec',
    message: 'One\nkind: Two',
  };
  expect(exportOf('a: 1\n', [problem])).toMatchObject({
    yaml: '# This draft is invalid: the API server would refuse it.\n#   HTTPRoute a/b spec: One kind: Two\na: 1\n',
    command: undefined,
  });
});

test('a mask gives no command, which would write it to the cluster', () => {
  const { yaml, command } = exportOf(`value: ${MASK}\n`, []);
  expect(yaml).toMatch(/^# Values shown as .* are masked credentials/);
  expect(command).toBeUndefined();
});

test('an export that was pasted back and mended no longer says that it is invalid', () => {
  const problems = [{ invalid: true, field: '', message: 'Wrong.' }];
  const { yaml } = exportOf(`# Ours.\na: ${MASK}\n`, problems);
  expect(exportOf(yaml, problems).yaml).toBe(yaml);
  expect(exportOf(yaml.replace(`a: ${MASK}`, 'a: 1'), [])).toMatchObject({
    yaml: '# Ours.\na: 1\n',
    warnings: [],
  });
});
