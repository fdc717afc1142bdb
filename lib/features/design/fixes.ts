import { isInputError } from '@/lib/base/errors';
import { designersOf } from '@/lib/editing/design/designer';
import { isWithin } from '@/lib/editing/design/plan';
import type { Parent, Route } from '@/lib/editing/design/route';
import { changesOf, type Workspace } from '@/lib/editing/design/workspace';
import { type Fault, faultKey, type Remedy } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import type { Model } from '@/lib/model/model';
import { attach } from './gestures/publish';
import { attachmentFaultsOf, remediesOf } from './remedies';
import { readRoute } from './routes/apis';

/** The compiler's remedies for these change the Gateway or the host name, never the listener. */
const MOVABLE = ['namespace-not-allowed', 'hostname-mismatch'];

/** Each costs a compilation of the route. */
const MAX_TRIED = 8;

/** What mends a fault. A move to another listener comes first, since it needs nobody's consent. */
export function fixesFor(workspace: Workspace, fault: Fault): (Remedy & { done?: string })[] {
  const move = moveFor(workspace, fault);
  return [
    ...(move ? [move] : []),
    ...designersOf(workspace.base).flatMap(({ remedies }) => remedies?.(workspace, fault) ?? []),
    ...remediesOf(workspace.model, fault),
  ];
}

/** To the first other listener of the same Gateway that is seen to take the route. */
function moveFor(workspace: Workspace, { code, origin, related = [] }: Fault) {
  if (!MOVABLE.includes(code)) return undefined;
  const { model, drafted } = workspace;
  const resource = drafted.find(({ id }) => id === origin.object);
  const route = resource && readRoute(model, resource);
  const parent =
    route?.parents.find(({ field }) => isWithin(origin.field, field)) ??
    route?.parents.find(({ door }) => related.includes(door));
  if (!route || !parent) return undefined;

  const others = new Set(
    attachmentFaultsOf(model, origin.object)
      .filter((fault) => fault.code !== code || fault.origin.field !== origin.field)
      .map(faultKey),
  );
  const isSecure = Boolean(model.listener(parent.listener ?? '')?.tls);
  return model
    .listenersOf(parent.door)
    .filter(({ tls }) => tls ?? !isSecure)
    .flatMap((listener) => moveTo(model, route, parent, listener))
    .slice(0, MAX_TRIED)
    .find(({ edits }) => {
      const preview = model.preview(changesOf(workspace, edits), []);
      return attachmentFaultsOf(preview, origin.object).every((fault) =>
        others.has(faultKey(fault)),
      );
    });
}

function moveTo(model: Model, route: Route, parent: Parent, listener: Listener) {
  try {
    const { done, edits } = attach(model, route, listener, parent.field);
    return [{ title: `Move to listener ${listener.name}`, done, edits }];
  } catch (error) {
    if (!isInputError(error)) throw error;
    return [];
  }
}
