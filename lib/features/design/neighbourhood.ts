import type { Workspace } from '@/lib/editing/design/workspace';
import { hostsOf, patternsFor } from '@/lib/model/hostname';
import { dependentsOf } from './dependents/stranded';

/** A change to one of these recompiles every route behind it. */
const SHARED_KINDS = ['Gateway', 'GatewayClass', 'IngressClass'];

/** A cluster with more routes than this is too slow to recompile at every key stroke. */
const MANY_ROUTES = 500;

/**
 * The workspace, with a model that is enough to judge the draft's own objects. Where the draft
 * changes a front door of a big cluster, that is the draft with the routes that share its hosts,
 * and those on the listeners that it changes.
 */
export function neighbourhood(workspace: Workspace): Workspace {
  const { base, text, changes, drafted, deleted, errors } = workspace;
  const changesDoor = drafted.some(
    ({ id, kind }) => SHARED_KINDS.includes(kind) && base.snapshot.get(id),
  );
  const rules = base.listeners().reduce((sum, { id }) => sum + base.rulesOn(id).length, 0);
  if (!changesDoor || rules <= MANY_ROUTES) return workspace;

  const alone = base.preview(changes, []);
  const hosts = drafted
    .flatMap(({ id }) => alone.rulesOf(id))
    .flatMap(({ match }) => hostsOf(match));
  const routes = [...new Set(hosts.flatMap(patternsFor))]
    .flatMap((host) => base.rulesForHost(host).slice(0, MANY_ROUTES))
    .map(({ route }) => route);
  const near = [routes, dependentsOf(workspace, alone)];
  const model = base.preview(
    changes,
    near.flatMap((ids) => [...new Set(ids)].slice(0, MANY_ROUTES)),
  );
  return { base, model, text, changes, drafted, deleted, errors };
}
