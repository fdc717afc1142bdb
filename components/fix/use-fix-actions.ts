import { useRouter } from 'next/navigation';
import { DRAFT_LAYER, useDraft, useHref, useOverlay } from '@/components/hooks';
import { KINDS } from '@/lib/engine';
import { mergeIntoDraft } from '@/lib/features/design/merge';
import { objectsWrittenIn } from '@/lib/objects/manifests/written';
import type { Fix } from '@/lib/routing/trace/finding';

export function useFixActions(fix: Fix) {
  const { manifests } = fix;
  const { layers, tryFix } = useOverlay();
  const draft = useDraft();
  const router = useRouter();
  const hrefOf = useHref();
  const drafted = layers.find(({ name }) => name === DRAFT_LAYER)?.text;
  const merge = () =>
    draft.setText(
      mergeIntoDraft(KINDS, draft.text, manifests, { builtOnDraft: drafted === draft.text }),
    );
  return {
    /** The draft lies over every other layer, so it would hide a fix to one of its own objects. */
    editsDraft: drafted !== undefined && shareAnObject(drafted, manifests),
    tryOut: () => tryFix(fix),
    merge,
    openInDesigner() {
      merge();
      router.push(hrefOf('/design'));
    },
  };
}

function shareAnObject(a: string, b: string): boolean {
  const ids = new Set(objectsWrittenIn(KINDS, a).map(({ resource }) => resource.id));
  return objectsWrittenIn(KINDS, b).some(({ resource }) => ids.has(resource.id));
}
