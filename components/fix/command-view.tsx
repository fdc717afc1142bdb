import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Button } from '@/components/ui';

/** The command that applies a fix, to be read before it is run. */
export function CommandView({ command }: { command: string }) {
  const [open, setOpen] = useState(false);
  return (
    <div className="border-t">
      <div className="flex px-1 py-0.5">
        <Button
          size="sm"
          variant="ghost"
          icon={open ? ChevronDown : ChevronRight}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        >
          The command that applies it
        </Button>
      </div>
      {open && (
        <pre
          role="group"
          aria-label="Command"
          tabIndex={0}
          className="max-h-80 overflow-y-auto border-t bg-sunken px-3 py-1.5 font-mono text-xs wrap-anywhere whitespace-pre-wrap"
        >
          {command}
        </pre>
      )}
    </div>
  );
}
