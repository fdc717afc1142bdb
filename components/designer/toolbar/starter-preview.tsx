import { cn, Notice } from '@/components/ui';
import type { Preview } from '@/lib/features/design/starters/preview';
import { BeforeAfter } from './before-after';

/** `stale`: it is about earlier choices, and the next is on its way. */
export function StarterPreview({ preview, stale }: { preview: Preview; stale: boolean }) {
  return (
    <section
      aria-label="What it changes"
      aria-busy={stale}
      className={cn('space-y-2', stale && 'opacity-60')}
    >
      {'refusal' in preview ? (
        <Notice state="info">{preview.refusal}</Notice>
      ) : (
        <>
          <div className="space-y-3 rounded-lg border bg-sunken p-3">
            {preview.comparisons?.map((each) => (
              <BeforeAfter key={each.request} comparison={each} />
            ))}
          </div>
          {preview.cautions.map((caution) => (
            <Notice key={caution} state="warning" className="text-xs">
              {caution}
            </Notice>
          ))}
        </>
      )}
    </section>
  );
}
