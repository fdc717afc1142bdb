import { serve } from '@/e2e/harness/command';
import type { ImpactView } from '@/lib/analysis/impact/view';
import { appOf, clusterFile, gateway, httpRoute, type Spread, SPREADS, yamlOf } from './cluster';
import { count, duration, insist, repeated, type Result, SMALL, timed } from './measure';

const WARM_UP = 3;
const ROUNDS = 20;

/** Each round has a draft of its own, as each key typed has. */
const EDITS: Record<string, (round: number, spread: Spread) => string> = {
  'a path': (round, spread) => yamlOf(httpRoute({ ...appOf(1002, spread), path: `/new-${round}` })),
  'a route for every host and path': (round, spread) =>
    `# ${round}\n${yamlOf(httpRoute({ ...appOf(1002, spread), host: '*.example.com', path: '/' }))}`,
  "the shared Gateway's port": (round) => yamlOf(gateway(8000 + round)),
};

export async function* impactOfAnEdit(): AsyncGenerator<Result> {
  for (const spread of SPREADS) {
    const server = await serve({ args: ['-f', clusterFile(SMALL, spread)] });
    for (const [name, draftOf] of Object.entries(EDITS)) {
      const samples = await repeated(WARM_UP + ROUNDS, (round) =>
        timed(async () => {
          const ask = async (route: string) =>
            (await server.api(route, { draft: draftOf(round, spread) })).json();
          const [{ total }]: [ImpactView, unknown] = await Promise.all([
            ask('/api/impact'),
            ask('/api/design/review'),
          ]);
          insist(total, `Editing ${name} gave no impact.`);
        }),
      );
      const what = `Problems and impact of editing ${name}, ${count(SMALL)} routes on ${spread}`;
      yield duration(what, samples.slice(WARM_UP), 300);
    }
    await server.stop();
  }
}
