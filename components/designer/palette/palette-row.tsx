import { cn, KindIcon } from '@/components/ui';
import type { Part } from '@/lib/features/design/part';
import { partKey } from '@/lib/features/design/part-key';
import { useGrip } from '../carry/carry';
import { OfferMenu } from '../carry/offer-menu';

interface Props {
  part: Part;
  kind: string;
  name: string;
  detail: string;
  title?: string;
  className?: string;
}

/** Drag it, or click it to choose its place from a menu. */
export function PaletteRow({ part, kind, name, detail, title, className }: Props) {
  const load = { part, name };
  const grip = useGrip(load);
  return (
    <OfferMenu load={load}>
      <button
        type="button"
        {...grip}
        data-part={partKey(part)}
        title={title}
        className={cn(
          'flex h-7 w-full cursor-grab! touch-pan-y items-center gap-2 rounded-md px-2 text-left -outline-offset-2 select-none hover:bg-hover aria-expanded:bg-hover',
          className,
        )}
      >
        <KindIcon kind={kind} />
        <span className="grow truncate">{name}</span>
        <span className="max-w-2/5 shrink-0 truncate text-2xs font-normal text-subtle">
          {detail}
        </span>
      </button>
    </OfferMenu>
  );
}
