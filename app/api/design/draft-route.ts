import { z } from 'zod';
import { openWorkspace, type Workspace } from '@/lib/editing/design/workspace';
import type { Model } from '@/lib/model/model';
import { Recent } from '@/server/api/recent';
import { apiRoute, type RouteContext } from '@/server/api/route';

const LONGEST_DRAFT = 4_000_000;

export const withDraft = z.object({ draft: z.string().max(LONGEST_DRAFT) });

/** By the model underneath, so that they go when the source changes. */
const workspaces = new WeakMap<Model, Recent<Workspace>>();

/** A handler that gets the draft as text, and so wants an `overlay` without it. */
export function draftRoute<Schema extends z.ZodType<{ draft: string }>>(
  schema: Schema,
  answer: (workspace: Workspace, input: z.output<Schema>, context: RouteContext) => unknown,
) {
  return apiRoute(schema, (input, context) => {
    const { model } = context;
    const recent = workspaces.get(model) ?? new Recent<Workspace>(2);
    workspaces.set(model, recent);
    return answer(
      recent.get(input.draft, () => openWorkspace(model, input.draft)),
      input,
      context,
    );
  });
}
