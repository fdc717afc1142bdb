import type { Filter } from '@/lib/model/filter';
import { allOf, condition, type Match } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import { label } from '@/lib/objects/snapshot/id';
import { flagAt, textAt } from '../../static/options';
import type { Build } from '../build';

const under = (value: string) => condition('path', { kind: 'prefix', value });

/** What api@internal answers for the paths that are neither its API's nor its dashboard's. */
export function outsideDashboard(
  { installation: { options }, route }: Build,
  origin: Origin,
): Filter[] {
  const name = 'api@internal';
  const root = textAt(options, 'api.basePath') ?? '/';
  const base = root.replace(/\/$/, '');
  const hasDashboard = flagAt(options, 'api.dashboard') ?? true;
  const atRoot = condition('path', { kind: 'exact', value: root });
  const own = ['api', ...(flagAt(options, 'api.debug') ? ['debug'] : [])].map((part) =>
    under(`${base}/${part}/`),
  );
  const dashboard = hasDashboard ? [atRoot, under(`${base}/dashboard/`)] : [];
  const isKnown: Match = { type: 'any', of: [...own, ...dashboard] };
  const reason = hasDashboard
    ? `It has only ${base}/dashboard/, with the final slash, and ${base}/api/.`
    : `Its dashboard is turned off, so it has only ${base}/api/.`;
  const message = `${label(route)} sends this to Traefik's api@internal, which has no such path. ${reason}`;
  // Behind a stripped prefix the redirect's target depends on a header, so it is left out.
  const prefixed = condition('header', { kind: 'present' }, undefined, 'X-Forwarded-Prefix');
  return [
    {
      type: 'respond',
      status: 404,
      reason,
      fault: {
        code: 'no-such-dashboard-path',
        stage: 'backend',
        severity: 'info',
        origin,
        message,
      },
      when: { type: 'not', of: isKnown },
      origin,
      name,
    },
    {
      type: 'redirect-to',
      status: 302,
      location: `${base}/dashboard/`,
      when: allOf(atRoot, { type: 'not', of: prefixed }),
      origin,
      name,
    },
  ];
}
