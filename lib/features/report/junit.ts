import type { TestResult } from '@/lib/features/expectations/run';

/** What XML 1.0 can't hold, even as a reference. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function escaped(text: string): string {
  return text
    .replace(FORBIDDEN, '\ufffd')
    .replace(/[&<>"'\r\n\t]/g, (one) => `&#${one.charCodeAt(0)};`);
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(String(value))}"`)
    .join(' ');
}

/** One suite, with a case for each test. */
export function junitOf(file: string, results: readonly TestResult[]): string {
  const failures = results.filter(({ differences }) => differences.length).length;
  const totals = { tests: results.length, failures, errors: 0 };
  const cases = results.flatMap(({ name, line, differences, verdict }) => {
    const opening = `    <testcase ${attributes({ name, classname: file, file, line })}`;
    if (!differences.length) return `${opening}/>`;
    const body = [...differences, ...(verdict ? [verdict] : [])].map(escaped).join('\n');
    const failure = `      <failure ${attributes({ message: differences.join('; ') })}>${body}</failure>`;
    return [`${opening}>`, failure, '    </testcase>'];
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${attributes({ name: 'routescope', ...totals })}>`,
    `  <testsuite ${attributes({ name: file, ...totals })}>`,
    ...cases,
    '  </testsuite>',
    '</testsuites>',
  ].join('\n');
}
