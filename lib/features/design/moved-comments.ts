import { parseField } from '@/lib/base/field';
import type { Origin } from '@/lib/model/origin';
import { commentsOn, withComments } from '@/lib/objects/manifests/comments';
import { objectsWrittenIn, withSpan } from '@/lib/objects/manifests/written';
import { openWorkspace, type Workspace } from './workspace';

/** Gives a part in `now` the comments that it had in its earlier place. */
export function withCommentsMoved(
  before: Workspace,
  now: Workspace,
  { from, to }: { from: Origin; to: Origin },
): Workspace {
  const [source, target] = [placeOf(before.text, from), placeOf(now.text, to)];
  if (!source || !target) return now;
  const comments = commentsOn(source.span.text, source.path);
  const text = withComments(target.span.text, target.path, comments);
  return openWorkspace(now.base, withSpan(now.text, target.span, text));
}

function placeOf(text: string, { object, field }: Origin) {
  const written = objectsWrittenIn(text).findLast(({ resource }) => resource.id === object);
  return written && { span: written.span, path: [...written.path, ...parseField(field)] };
}
