'use client';

import { Terminal, Undo2, X } from 'lucide-react';
import { FIX_LAYER, type Layer, useOverlay } from '@/components/hooks';
import { useOverview } from '@/components/shell/use-overview';
import { Button, CopyButton, Notice } from '@/components/ui';

/** The fixes that lie over the source: how each stands, and the way back. */
export function FixesOnTrial({ banner }: { banner?: boolean }) {
  return useOverlay()
    .pastes.filter(({ name }) => name.startsWith(FIX_LAYER))
    .map((layer) => <Trial key={layer.name} layer={layer} banner={banner} />);
}

function Trial({ layer: { name, command }, banner }: { layer: Layer; banner?: boolean }) {
  const { removePaste } = useOverlay();
  const standing = useOverview()?.trials[name] ?? { state: 'tried' };
  const title = name.slice(FIX_LAYER.length);
  const isTried = standing.state === 'tried';
  const actions = (
    <>
      {isTried && command && (
        <CopyButton size="sm" variant="ghost" icon={Terminal} label="Copy command" text={command} />
      )}
      <Button
        size="sm"
        variant="ghost"
        icon={isTried ? Undo2 : X}
        onClick={() => removePaste(name)}
      >
        {isTried ? 'Undo' : 'Dismiss'}
      </Button>
    </>
  );
  return (
    <Notice state={STATES[standing.state]} banner={banner} actions={actions}>
      {standing.state === 'tried' && `Trying a fix, in this browser only: ${title}.`}
      {standing.state === 'applied' && `This fix has been applied: ${title}.`}
      {standing.state === 'unfit' &&
        `This fix no longer fits, and is left out: ${title}. ${standing.reason}`}
    </Notice>
  );
}

const STATES = { tried: 'info', applied: 'ok', unfit: 'warning' } as const;
