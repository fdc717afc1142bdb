import { parseField } from '@/lib/base/field';
import { openWorkspace, type Workspace } from '@/lib/editing/design/workspace';
import type { Origin } from '@/lib/model/origin';
import { commentsOn, withComments } from '@/lib/objects/manifests/comments';
import { objectsWrittenIn, withSpan } from '@/lib/objects/manifests/written';

/** Gives a part in `now` the comments that it had in its earlier place. */
export function withCommentsMoved(
  before: Workspace,
  now: Workspace,
  { from, to }: { from: Origin; to: Origin },
): Workspace {
  const [source, target] = [placeOf(before, from), placeOf(now, to)];
  if (!source || !target) return now;
  const comments = commentsOn(source.span.text, source.path);
  const text = withComments(target.span.text, target.path, comments);
  return openWorkspace(now.base, withSpan(now.text, target.span, text));
}

function placeOf({ base, text }: Workspace, { object, field }: Origin) {
  const written = objectsWrittenIn(base.snapshot.kinds, text).findLast(
    ({ resource }) => resource.id === object,
  );
  return written && { span: written.span, path: [...written.path, ...parseField(field)] };
}
