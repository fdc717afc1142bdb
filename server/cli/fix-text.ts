import type { Fix } from '@/lib/routing/trace/finding';
import { colours, paragraph, safeLines } from './terminal';

const { cyan, green, yellow } = colours;

/** A command is neither wrapped nor indented, since a here-document must be pasted as it is. */
export function fixText({
  title,
  ownership,
  remains,
  cautions = [],
  command,
  diff,
}: Fix): string[] {
  const notes = [ownership, remains && `One fault remains after it. ${remains}`, ...cautions];
  const change = command ?? (cautions.length ? diff : undefined);
  return [
    ...paragraph(`Fix: ${title}`, 2, green),
    ...notes.flatMap((note) => (note ? paragraph(note, 2, yellow) : [])),
    ...(change ? ['', ...safeLines(change).trimEnd().split('\n').map(cyan)] : []),
  ];
}
