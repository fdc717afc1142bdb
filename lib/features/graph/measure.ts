import type { GraphNode } from './graph';

export const NODE_HEIGHT = 50;
export const LABEL_HEIGHT = 17;

const WIDTH = { least: 150, mostForName: 220, most: 380 };
const PADDING = 24;
const SHORT_LABEL = 72;

/** Close to Inter's advance widths, a little on the wide side, so that no browser has to be asked. */
function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) {
    if (/[iljI.:· ]/.test(character)) ems += 0.28;
    else if (/[tfr/()|]/.test(character)) ems += 0.39;
    else if (/[mwMW%…]/.test(character)) ems += 0.92;
    else ems += /[A-Z]/.test(character) ? 0.7 : 0.61;
  }
  return Math.ceil(ems * fontSize);
}

/** The room for a card's first line. */
export function headWidth({ name, kind, opens }: GraphNode): number {
  return textWidth(name, 13) + (opens ? 22 : kind ? 10 + textWidth(kind, 11) : 0) + PADDING;
}

export function nodeWidth(node: GraphNode): number {
  const { detail, problems, draft } = node;
  const badges = (problems ? 28 + textWidth(String(problems), 11) : 0) + (draft ? 74 : 0);
  const content = Math.max(headWidth(node), textWidth(detail, 12) + badges + PADDING);
  return Math.min(WIDTH.most, Math.max(WIDTH.least, content));
}

/** Enough for the name. A listener keeps its protocol and port too, since its name says little. */
export function leastWidth(node: GraphNode): number {
  const head = headWidth(node.column === 'listener' ? node : { ...node, kind: '' });
  return Math.min(WIDTH.mostForName, Math.max(WIDTH.least, head));
}

export function labelWidth(label: string): number {
  return textWidth(label, 11) + 10;
}

/** A long label in two lines, broken where that makes it narrowest. */
export function brokenLabel(label: string): string[] {
  if (labelWidth(label) <= SHORT_LABEL) return [label];
  const widthOf = (lines: string[]) => Math.max(...lines.map(labelWidth));
  return [...label.matchAll(/ /g)]
    .map(({ index }) => [label.slice(0, index), label.slice(index + 1)])
    .reduce((best, lines) => (widthOf(lines) < widthOf(best) ? lines : best), [label]);
}
