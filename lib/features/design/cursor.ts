import { textsIn } from '@/lib/base/data';
import { documentsIn } from '@/lib/objects/manifests/documents';
import { tryParseYaml } from '@/lib/objects/manifests/kubectl-yaml';
import { type Wanted, wantedAt } from './wanted';

const CURSOR = 'routescope-cursor';

/** Which names would fit at the editor's cursor. A marker put there shows which field it is in. */
export function wantedAtCursor(text: string, offset: number): Wanted | undefined {
  const marked = text.slice(0, offset) + CURSOR + text.slice(offset);
  const span = [...documentsIn(marked)].findLast((each) => each.offset <= offset);
  const object = span && tryParseYaml(span.text);
  for (const [path, value] of textsIn(object)) {
    if (value.includes(CURSOR)) return wantedAt(object, path);
  }
  return undefined;
}
