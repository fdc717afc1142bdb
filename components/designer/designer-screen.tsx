'use client';

import './state/no-eval';
import { cn } from '@/components/ui';
import { BottomArea } from './bottom/bottom-area';
import { Canvas } from './canvas/canvas';
import { CarryProvider } from './carry/carry';
import { EditorPane } from './editor/editor-pane';
import { Inspector } from './form/inspector';
import { Palette } from './palette/palette';
import { OncePerPress } from './once-per-press';
import { DesignerProvider, useDesigner } from './state/designer';
import { useEditLink, useUndoKeys } from './state/use-shortcuts';
import { StarterDialog } from './toolbar/starter-dialog';
import { DesignerToolbar } from './toolbar/toolbar';

export function DesignerScreen() {
  return (
    <DesignerProvider>
      <CarryProvider>
        <OncePerPress>
          <Panes />
        </OncePerPress>
      </CarryProvider>
    </DesignerProvider>
  );
}

/** In a wide window form and YAML stand beside the canvas, and in a narrow one under it. */
function Panes() {
  useUndoKeys();
  useEditLink();
  const { text, selection } = useDesigner();
  return (
    <>
      <DesignerToolbar />
      <div
        className={cn(
          'grid min-h-140 grow basis-0 grid-cols-[13.5rem_minmax(0,1fr)] xl:grid-cols-[14rem_minmax(0,1fr)_max(26rem,29vw)] xl:grid-rows-[minmax(0,1fr)_auto]',
          text || selection
            ? 'grid-rows-[minmax(0,3fr)_minmax(0,2fr)_auto]'
            : 'grid-rows-[minmax(0,1fr)_5.5rem_auto]',
        )}
      >
        <Palette className="row-span-full border-r" />
        <Canvas />
        <div className="flex min-h-0 min-w-0 max-xl:border-t xl:col-start-3 xl:row-span-full xl:flex-col xl:border-l">
          <Inspector className="shrink-0 max-xl:w-1/2 max-xl:border-r xl:h-[44%] xl:border-b" />
          <EditorPane className="grow" />
        </div>
        <BottomArea className="border-t" />
      </div>
      <StarterDialog />
    </>
  );
}
