import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { leaksIn, PLANTED_CLUSTERS } from '@/lib/testing/planted';
import { routescope } from '../harness/command';
import { tempFolder } from '../harness/processes';

test.each(PLANTED_CLUSTERS)('no command prints a $shape credential', async (cluster) => {
  const cwd = tempFolder();
  const failing = cluster.requests.map((request) => ({
    ...request,
    expect: { status: 418, location: '/' },
  }));
  const files = {
    'source.yaml': cluster.source,
    'change.yaml': cluster.change,
    'tests.json': JSON.stringify(failing),
  };
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), text);
  const commands = [
    ['list', 'text json csv'],
    ['check', 'text json sarif'],
    ['test tests.json', 'text json junit'],
    ['diff --overlay change.yaml', 'text json markdown'],
    ['trace http://moved.example.com/', 'text json'],
    ['migrate --tests today.yaml', 'text json'],
  ];
  const leaks = [];
  for (const [command, formats] of commands) {
    for (const format of formats.split(' ')) {
      const args = [...command.split(' '), '-f', 'source.yaml', '-o', format];
      const { code, stdout, stderr } = await routescope(args, { cwd });
      expect(code, stderr).toBeLessThan(2);
      let shown = stdout;
      // The manifests of a migration are to be applied, so they alone keep their credentials.
      if (command.startsWith('migrate')) {
        const { manifests = stdout, ...report } = format === 'json' ? JSON.parse(stdout) : {};
        expect(leaksIn(manifests)).not.toEqual([]);
        shown = JSON.stringify(report) + fs.readFileSync(path.join(cwd, 'today.yaml'), 'utf8');
      }
      leaks.push(...leaksIn(shown + stderr).map((leak) => `${command} -o ${format}: ${leak}`));
    }
  }
  expect(leaks).toEqual([]);
});
