import { useState } from 'react';
import { useOverlay } from '@/components/hooks';
import { decodeText } from '@/lib/objects/manifests/decode';

/** Every request carries the overlay, so a whole cluster belongs on the command line. */
const MAX_MB = 5;
const MAX_FILES = 200;

/** Lays files over the source. `refusals` has a sentence for each one that could not be added. */
export function useFileLayers() {
  const { addPaste } = useOverlay();
  const [refusals, setRefusals] = useState<string[]>([]);

  async function add(file: File): Promise<string | undefined> {
    const name = file.name.slice(0, 200);
    if (file.size > MAX_MB * 1e6)
      return `${name} is larger than ${MAX_MB} MB. Start routescope with --overlay PATH to use it.`;
    try {
      const text = decodeText(new Uint8Array(await file.arrayBuffer()));
      if (text.includes('\0')) return `${name} is not text. Use YAML or JSON.`;
      addPaste(text, name);
    } catch {
      return `${name} can’t be read. If it is a folder, drop the files in it.`;
    }
  }

  /** Whether all of them were added. */
  async function addFiles(files: readonly File[]): Promise<boolean> {
    const found: string[] = [];
    if (files.length > MAX_FILES)
      found.push(
        `These are more than ${MAX_FILES} files. Start routescope with --overlay PATH to use them.`,
      );
    else for (const file of files) found.push((await add(file)) ?? '');
    setRefusals(found.filter(Boolean));
    return !found.some(Boolean);
  }
  return { addFiles, refusals, dismiss: () => setRefusals([]) };
}
