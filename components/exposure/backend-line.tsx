import { cn, ObjectLink } from '@/components/ui';
import { percent } from '@/lib/base/text/sentence';
import { backendName } from '@/lib/features/exposure/columns';
import type { RowBackend } from '@/lib/features/exposure/row';

/** A backend with its pods and, where traffic is split, its share. */
export function BackendLine({ backend, split }: { backend: RowBackend; split: boolean }) {
  return (
    <>
      {split && (
        <span className="min-w-7 shrink-0 text-xs text-muted tabular-nums">
          {percent(backend.share)}
        </span>
      )}
      <ObjectLink id={backend.target} icon={!split}>
        {/* Split backends mostly differ at the end of their names, so they need the room. */}
        {split ? backendName(backend).replace(/^[^/]*\//, '') : backendName(backend)}
      </ObjectLink>
      {split && <Pods backend={backend} brief />}
    </>
  );
}

export function Pods({ backend, brief }: { backend: RowBackend; brief?: boolean }) {
  const { pods, failing, ready = 0, total = 0 } = backend;
  const isBroken = failing && backend.total === undefined;
  const tone = isBroken ? 'text-error' : failing || ready < total ? 'text-warning' : 'text-subtle';
  return (
    <span className={cn('shrink-0 text-xs tabular-nums', tone)}>
      {total ? `${ready}/${total}` : pods}
      {total > 0 && <span className={cn(brief && '@max-6xl:sr-only')}> ready</span>}
    </span>
  );
}
