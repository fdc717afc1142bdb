import { useState } from 'react';
import { Fold } from './fold';

/** The command that applies a fix, to be read before it is run. */
export function CommandView({ command }: { command: string }) {
  const [open, setOpen] = useState(false);
  return (
    <Fold title="The command that applies it" open={open} onOpenChange={setOpen}>
      <pre
        role="group"
        aria-label="Command"
        tabIndex={0}
        className="max-h-80 overflow-y-auto border-t bg-sunken px-3 py-1.5 font-mono text-xs wrap-anywhere whitespace-pre-wrap"
      >
        {command}
      </pre>
    </Fold>
  );
}
