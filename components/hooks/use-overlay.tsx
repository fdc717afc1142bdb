'use client';

import { usePathname } from 'next/navigation';
import { createContext, type ReactNode, use, useMemo, useSyncExternalStore } from 'react';
import type { Fix } from '@/lib/routing/trace/finding';
import { DRAFT_LAYER } from './layer-kinds';
import { withFix, withText } from './layer-stack';
import { type Layer, overlayStorage } from './overlay-storage';
import { useDebounced } from './use-debounced';
import { useDraft } from './use-draft';
import { useSource } from './use-source';

const TYPING_PAUSE_MS = 150;

interface Overlay {
  /** What every request carries: the pastes, then the draft. */
  layers: readonly Layer[];
  pastes: readonly Layer[];
  /** It replaces no other: a name that is taken gets a number. */
  addPaste: (text: string, name?: string) => void;
  tryFix: (fix: Fix) => void;
  removePaste: (name: string) => void;
  /** The designer includes the draft whatever this says. */
  includeDraft: boolean;
  setIncludeDraft: (include: boolean) => void;
  /** Some of it lasts only as long as this page. */
  unsaved: boolean;
}

const OverlayContext = createContext<Overlay | undefined>(undefined);

export function useOverlay(): Overlay {
  const overlay = use(OverlayContext);
  if (!overlay) throw new Error('useOverlay needs an OverlayProvider.');
  return overlay;
}

export function OverlayProvider({ children }: { children: ReactNode }) {
  const { pastes: stored, includeDraft: included } = overlayStorage(useSource());
  const pastes = useSyncExternalStore(stored.subscribe, stored.get);
  const includeDraft = useSyncExternalStore(included.subscribe, included.get).value;
  const draft = useDraft();
  const settled = useDebounced(draft.text, TYPING_PAUSE_MS);
  const designing = usePathname() === '/design';
  const text = (includeDraft || designing) && settled.trim() ? settled : '';
  const layers = useMemo(
    () => (text ? [...pastes.value, { name: DRAFT_LAYER, text }] : pastes.value),
    [pastes.value, text],
  );
  const unsaved = Boolean(pastes.unsaved || draft.unsaved);
  const overlay = useMemo((): Overlay => {
    const others = (name: string) => stored.get().value.filter((paste) => paste.name !== name);
    return {
      layers,
      pastes: pastes.value,
      addPaste: (text, name) => stored.set(withText(stored.get().value, text, name)),
      tryFix: (fix) => stored.set(withFix(stored.get().value, fix)),
      removePaste: (name) => stored.set(others(name)),
      includeDraft,
      setIncludeDraft: included.set,
      unsaved,
    };
  }, [layers, pastes.value, stored, includeDraft, included, unsaved]);
  return <OverlayContext value={overlay}>{children}</OverlayContext>;
}
