import { ClipboardPaste, Layers, Trash2 } from 'lucide-react';
import { usePathname } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { DRAFT_LAYER, useDraft, useOverlay } from '@/components/hooks';
import { summaryOf, titleOf } from '@/components/hooks/layer-kinds';
import { Button, cn, IconButton, ObjectLink, Popover, StateIcon, Switch } from '@/components/ui';
import { counted } from '@/lib/base/text/sentence';
import { DropZone } from './drop-zone';
import { FileErrors } from './file-errors';
import { PasteDialog } from './paste-dialog';
import { useOverview } from './use-overview';

/** Says what is laid over the source, and takes more. It opens to show what a paste or a drop did. */
export function OverlayMenu() {
  const { pastes, removePaste, includeDraft, setIncludeDraft, layers } = useOverlay();
  const hasDraft = useDraft().text.trim() !== '';
  const designing = usePathname() === '/design';
  const [open, setOpen] = useState(false);
  const [pasting, setPasting] = useState(false);
  const draftWords = includeDraft || designing ? 'Draft' : 'Draft off';
  const trials = useOverview()?.trials;
  const words = summaryOf(pastes, hasDraft ? draftWords : undefined, trials);
  const trigger = (
    <Button
      variant="ghost"
      icon={Layers}
      className={cn('px-2', layers.length > 0 && 'bg-draft-soft text-draft hover:text-draft')}
    >
      <span className={words ? 'sr-only' : 'max-xl:sr-only'}>Overlay</span> {words}
    </Button>
  );
  return (
    <>
      <Popover
        label="Overlay"
        trigger={trigger}
        align="end"
        open={open}
        onOpenChange={setOpen}
        className="w-96 divide-y p-0"
      >
        <div className="space-y-1 p-3">
          <h2 className="font-semibold">Overlay</h2>
          <p className="text-muted">
            Every screen shows the source as if these were applied: the draft, a fix that you try,
            and YAML that you paste or drop anywhere. Nothing is written.
          </p>
        </div>
        {hasDraft && (
          <LayerItem
            name={DRAFT_LAYER}
            title="The designer’s draft"
            active={includeDraft || designing}
          >
            <Switch
              label={designing ? 'On other screens' : 'Include'}
              checked={includeDraft}
              onChange={setIncludeDraft}
              className="text-xs text-muted"
            />
          </LayerItem>
        )}
        {pastes.map(({ name }) => (
          <LayerItem key={name} name={name} title={titleOf({ name })} active>
            <IconButton
              size="sm"
              icon={Trash2}
              label={`Remove ${name}`}
              onClick={() => removePaste(name)}
            />
          </LayerItem>
        ))}
        <div className="p-3">
          <Button
            icon={ClipboardPaste}
            onClick={() => {
              setOpen(false);
              setPasting(true);
            }}
          >
            Add YAML…
          </Button>
        </div>
      </Popover>
      <PasteDialog open={pasting} onOpenChange={setPasting} />
      <DropZone onAdded={() => setOpen(true)} />
    </>
  );
}

const MAX_SHOWN = 6;

function LayerItem({
  name,
  title,
  active,
  children,
}: {
  name: string;
  title: string;
  active: boolean;
  children: ReactNode;
}) {
  const overview = useOverview();
  const { items = [], total = 0 } =
    overview?.layers.find(({ layer }) => layer === name)?.objects ?? {};
  const errors = overview?.overlayErrors.filter(({ file }) => file === name) ?? [];
  const standing = overview?.trials[name];
  const isIdle = standing?.state === 'applied' || standing?.state === 'unfit';
  return (
    <section aria-label={title} className="space-y-1 px-3 py-2">
      <div className="flex min-h-7 items-center gap-2">
        <h3 className="line-clamp-3 font-medium wrap-anywhere">{title}</h3>
        <span className="grow text-xs whitespace-nowrap text-subtle">
          {active && overview && !isIdle && counted(total, 'object')}
        </span>
        {children}
      </div>
      {isIdle && (
        <p className="flex gap-2 text-muted">
          <StateIcon state={standing.state === 'applied' ? 'ok' : 'warning'} className="mt-0.75" />
          {standing.state === 'unfit'
            ? `No longer fits, and is left out. ${standing.reason}`
            : 'Applied: the source has it.'}
        </p>
      )}
      {items.slice(0, MAX_SHOWN).map((id) => (
        <p key={id} className="flex h-6 items-center">
          <ObjectLink id={id} showKind />
        </p>
      ))}
      {total > MAX_SHOWN && (
        <p className="pl-5 text-xs text-subtle">
          and {(total - MAX_SHOWN).toLocaleString('en')} more
        </p>
      )}
      {errors.length > 0 && <FileErrors errors={errors} />}
    </section>
  );
}
