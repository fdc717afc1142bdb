import { deepEqual } from '@/lib/base/collections/equal';
import type { Fix } from '@/lib/routing/trace/finding';
import { FIX_LAYER, kindOf, pasteName } from './layer-kinds';
import type { Layer } from './overlay-storage';

const MAX_TITLE_LENGTH = 200;

/** The layers with a paste, or a file. It goes under the tried fixes, which would else be hidden. */
export function withText(layers: readonly Layer[], text: string, file?: string): Layer[] {
  const own = file && (kindOf({ name: file }) === 'file' ? file : `./${file}`);
  // A browser does not tell a file's folder, so only its text shows that it is the same one again.
  const others = layers.filter((layer) => layer.name !== own || layer.text !== text);
  const name = freeName(others, own ? numbered(own) : pasteName);
  const fixes = others.filter(({ patches }) => patches);
  return [...others.filter(({ patches }) => !patches), { name, text }, ...fixes];
}

export function withFix(layers: readonly Layer[], { title, patches, command }: Fix): Layer[] {
  const others = layers.filter((layer) => !deepEqual(layer.patches, patches));
  const name = freeName(others, numbered(FIX_LAYER + title.slice(0, MAX_TITLE_LENGTH)));
  return [...others, { name, text: '', patches, command }];
}

const numbered = (stem: string) => (number: number) => (number > 1 ? `${stem} (${number})` : stem);

function freeName(layers: readonly Layer[], nameOf: (number: number) => string): string {
  let number = 1;
  while (layers.some(({ name }) => name === nameOf(number))) number++;
  return nameOf(number);
}
