import { ChevronDown, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui';

interface Props {
  title: string;
  open: boolean;
  onOpenChange: (open: boolean) => void;
  /** Shown beside the title while it is open. */
  summary?: ReactNode;
  children: ReactNode;
}

/** A part of a fix that opens on demand. */
export function Fold({ title, open, onOpenChange, summary, children }: Props) {
  return (
    <div className="border-t">
      <div className="flex flex-wrap items-center gap-x-2 px-1 py-0.5">
        <Button
          size="sm"
          variant="ghost"
          icon={open ? ChevronDown : ChevronRight}
          aria-expanded={open}
          onClick={() => onOpenChange(!open)}
        >
          {title}
        </Button>
        {open && summary}
      </div>
      {open && children}
    </div>
  );
}
