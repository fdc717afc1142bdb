import { entriesOf, type Entry, ingressesByHost } from '@/lib/apis/ingress/paths';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault, Remedy } from '@/lib/model/fault';
import { inside } from '@/lib/model/origin';
import { setting, together } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import { servedBy } from './admission';
import { Annotations } from './annotations';
import { backendOf } from './backend';
import { canaryOf, upstreamOf } from './canary';
import type { Context } from './context';
import { holderOf, locationKey } from './locations';

/** Why a canary's path takes no request. */
export function whyIdle(context: Context, entry: Entry): Fault | undefined {
  const { cluster, installation, ingress } = context;
  const idle = (origin: Fault['origin'], why: string, more?: Partial<Fault>): Fault => ({
    code: 'canary-unattached',
    stage: 'rule',
    severity: 'warning',
    origin,
    message: `The canary ${label(ingress.id)} gets no requests for ${entry.host}${entry.path}, since ${why}`,
    ...more,
  });
  const main = holderOf(cluster, installation, locationKey(entry));
  if (!main) {
    const why =
      'no other Ingress has that same host, path and path type. A canary only joins a path that is already served.';
    return idle(inside(entry.origin, 'path'), why, {
      remedies: (now) => joining(now, context, entry),
    });
  }
  const upstream = upstreamOf(main.ingress.namespace, main.entry.backend);
  if (upstream === upstreamOf(ingress.namespace, entry.backend)) {
    return idle(
      inside(entry.origin, 'backend'),
      `it has the same Service and port as ${label(main.ingress.id)}. Point it at the new version's Service.`,
      { related: [main.ingress.id] },
    );
  }
  const first = canaryOf(cluster, installation, upstream);
  if (!first || first.id === ingress.id) {
    const annotations = new Annotations(main.ingress, installation);
    const ofMain = { ...context, ingress: main.ingress, annotations };
    // Only a note, since the main path's own fault is the one to mend.
    return (
      backendOf(ofMain, main.entry.backend, main.entry.origin).backend.fault &&
      idle(
        entry.origin,
        `the backend of ${label(main.ingress.id)} has no endpoint, and nginx then asks no canary. Mend that backend.`,
        { severity: 'info', related: [main.ingress.id] },
      )
    );
  }
  return idle(
    entry.origin,
    `nginx consults only the first canary of a Service, which is ${label(first.id)}. Remove one of the two.`,
    { related: [first.id] },
  );
}

/** Only the path's type or final slash is changed: another path would send more to the canary. */
function joining(cluster: Cluster, { installation }: Context, entry: Entry): Remedy[] {
  const bare = (path: string) => path.replace(/\/$/, '');
  return servedBy(cluster, installation, cluster.lookup('Ingress', ingressesByHost, entry.host))
    .filter((ingress) => !new Annotations(ingress, installation).bool('canary'))
    .flatMap(entriesOf)
    .filter(({ host, path }) => host === entry.host && bare(path) === bare(entry.path))
    .map(({ path, type, origin }) =>
      together(
        `Use ${type} ${path}, as ${label(origin.object)} does`,
        setting('', inside(entry.origin, 'path'), path),
        setting('', inside(entry.origin, 'pathType'), type),
      ),
    );
}

/** An Ingress that says how to pick its requests, but not that it is a canary. */
export function canaryNotOn({ ingress, annotations }: Context): Fault[] {
  const names = annotations.names();
  const given = names.find((name) => /^canary-(weight|by-)/.test(name));
  if (!given || names.includes('canary')) return [];
  const origin = annotations.origin(given);
  const edit = { type: 'set', ...annotations.origin('canary'), value: 'true' } as const;
  return [
    {
      code: 'canary-not-on',
      stage: 'rule',
      severity: 'warning',
      origin,
      message: `${label(ingress.id)} is an ordinary Ingress that claims all of its paths, since ${given} counts only beside canary: "true". Add that annotation.`,
      remedies: () => [{ title: 'Mark it as a canary', edits: [edit] }],
    },
  ];
}
