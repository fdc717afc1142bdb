import { uniqueBy } from '@/lib/base/collections/group';
import { MASK } from '@/lib/base/credentials';
import { listed } from '@/lib/base/text/sentence';
import { testFileOf, testFor } from '@/lib/features/expectations/test-for';
import { Variables } from '@/lib/features/expectations/variables';
import { maskOutput } from '@/lib/routing/masking/mask';
import { parseRequest } from '@/lib/routing/request/request';
import { replaceCredentials } from '@/lib/routing/request/url-credentials';
import { type Effect, effectOf } from '@/lib/routing/trace/effect';
import { walk } from '@/lib/routing/walk/walk';
import type { Migration } from './migration';
import { wonBy } from './winning';

export interface TestFile {
  text: string;
  /** For each variable that it needs, a sentence on what to set it to. */
  needs: string[];
}

export function testsOf(migration: Migration): string {
  return testFileFor(migration).text;
}

/** A test file of today's behaviour: a request for each rule that wins any. It names no old object, so it outlives them. */
export function testFileFor({ before, selected, doors }: Migration): TestFile {
  const variables = new Variables();
  const needs = new Map<string, string>();
  const winning = selected.flatMap((id) =>
    before
      .rulesOf(id)
      .flatMap((rule) =>
        rule.fault || (rule.implicit && !rule.backends.length) ? [] : (wonBy(before, rule) ?? []),
      ),
  );
  const tests = winning.flatMap(({ request, journey }) => {
    const { via, ...bare } = request;
    const isFound = walk(before, parseRequest(bare)).winner === journey.winner;
    // A self-signed default certificate serves no real client.
    if (
      journey.request.tls &&
      journey.winner?.layer === 'http' &&
      !journey.winner.certificates &&
      journey.entrance?.door.dialect.isolatesHosts
    )
      return [];
    const effect = maskOutput(effectOf(before, journey), [before.snapshot]);
    const carried = Object.entries(request.headers ?? {}).map(([name, value]) => ({
      variable: variables.nameFor(name, value),
      holder: `${name} header`,
    }));
    const url = replaceCredentials(request.url, (name, value) => {
      carried.push({ variable: variables.nameFor(name, value), holder: `${name} parameter` });
      return MASK;
    });
    for (const { variable, holder } of carried) {
      if (variable && !needs.has(variable))
        needs.set(
          variable,
          `Set ${variable} to the ${holder} with which ${url} ${resultOn(effect)}.`,
        );
    }
    return testFor(
      isFound ? bare : { ...bare, via: doors.get(via ?? '') ?? via },
      effect,
      variables,
    );
  });
  const comments = [...needs.values()].map((need) => `# ${need.replace(/\s+/g, ' ')}\n`).join('');
  return {
    text: comments + testFileOf(uniqueBy(tests, (test) => JSON.stringify(test))),
    needs: [...needs.values()],
  };
}

function resultOn({ backends, status, outcome }: Effect): string {
  return backends.length
    ? `goes to ${listed(backends.map(({ service, port }) => `${service}:${port}`))}`
    : `gets ${status ?? outcome}`;
}
