import { type Plan, refuse } from '@/lib/editing/design/plan';
import { changesOf, idOfChange, type Workspace } from '@/lib/editing/design/workspace';
import { faultKey, type Remedy } from '@/lib/model/fault';
import { portWarnings } from './port-warnings';
import { consentFor, faultsOf, isGrant, remediesOf } from './remedies';

/** What a plan brings about beyond its own edits. */
export interface Consequences {
  /** What goes with it unasked: grants, and admission to a Gateway that the draft creates. */
  needs: Remedy[];
  /** Why it may not work though it can be written, in sentences. */
  cautions: string[];
}

const UNADMITTED = 'The listener does not admit this route yet: its owner must agree.';

/** Tries a plan. Refuses it, with the API server's reason, if it would make an object invalid. */
export function attempt(workspace: Workspace, { edits }: Plan): Consequences {
  const { model } = workspace;
  const changes = changesOf(workspace, edits);
  for (const change of changes) {
    if (change.type !== 'put') continue;
    const { id, refusals } = change.resource;
    const known = model.snapshot.get(id)?.refusals.map(({ message }) => message) ?? [];
    const fresh = refusals.find(({ message }) => !known.includes(message));
    if (fresh) refuse(fresh.message);
  }
  if (!changes.length) return { needs: [], cautions: [] };

  const preview = model.preview(changes, []);
  const needs: Remedy[] = [];
  const doubts: string[] = [];
  let unattached: string | undefined;
  for (const id of changes.map(idOfChange)) {
    const known = new Set(faultsOf(model, id).map(faultKey));
    for (const fault of faultsOf(preview, id)) {
      if (known.has(faultKey(fault)) || fault.severity === 'info') continue;
      const remedies = remediesOf(preview, fault);
      const isAttachment = fault.stage === 'attachment';
      const remedy = fault.code === 'namespace-not-allowed' ? remedies[0] : remedies.find(isGrant);
      const consent = remedy && isAttachment ? consentFor(workspace, fault, remedy) : undefined;
      if (remedy && !consent) needs.push(remedy);
      else if (isAttachment) unattached ??= consent ? UNADMITTED : fault.message;
    }
    const doubted = new Set(portWarnings(model, id).map(({ message }) => message));
    for (const { message } of portWarnings(preview, id))
      if (!doubted.has(message)) doubts.push(message);
  }
  return { needs, cautions: unattached ? [unattached, ...doubts] : doubts };
}
