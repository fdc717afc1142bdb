import { configuring } from '@/lib/controllers/traefik/static/amend';
import type { Model } from '@/lib/model/model';
import { applyEdits } from '@/lib/objects/manifests/apply-edits';
import { readManifests } from '@/lib/objects/manifests/read';
import type { Id } from '@/lib/objects/snapshot/id';
import type { Change } from '@/lib/objects/snapshot/resource';
import { outputOf } from './emit/output';
import type { Piece } from './piece';
import { prove } from './proof';
import type { Round } from './repair';
import { standIns } from './stand-ins';

export interface Attempt extends Round {
  replaces: Id[];
  tried: number;
  gaps: string[];
}

export const GATEWAY_PROVIDER = 'providers.kubernetesGateway';

/** Writes the pieces, lays them over the source in place of the old objects, and compares. */
export function attempt(
  model: Model,
  pieces: readonly Piece[],
  replaces: Id[],
  chosen: ReadonlySet<Id>,
): Attempt {
  const output = outputOf(model, pieces);
  const after = model.overlay([
    ...withProviderOn(model, pieces),
    ...standIns(model, pieces),
    ...replaces.map((id): Change => ({ type: 'delete', id })),
    ...output.resources.map((resource): Change => ({ type: 'put', resource })),
  ]);
  const { changes, tried, gaps, complete } = prove(model, after, output, chosen);
  return { output, after, replaces, changes, tried, gaps: complete ? [] : gaps };
}

/** Turning the provider on is the operator's step, not the output's. The proof takes it as done. */
function withProviderOn({ snapshot }: Model, pieces: readonly Piece[]): Change[] {
  const off = new Set(
    pieces.flatMap(({ site: { target } }) =>
      target.traefik && !target.traefik.gateway.isOn ? target.traefik : [],
    ),
  );
  const edits = [...off].flatMap(
    ({ options }) => configuring('', options, GATEWAY_PROVIDER, true)[0]?.edits ?? [],
  );
  const text = applyEdits('', edits, (id) => snapshot.get(id));
  return readManifests(text, { file: 'migration', provenance: 'overlay' }).changes;
}
