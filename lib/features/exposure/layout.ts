import type { ExposureRow, Health } from './row';

/** In CSS pixels. The server lays the table out by them, so a browser holds only what it shows. */
export const HEIGHTS = { heading: 32, row: 52, textLine: 16, reasonGap: 6 };

/** How many lines a row has for what would not fit on its usual two. */
export interface ExtraLines {
  /** For what it asks besides the path: all of it, or with no path, what overflows. */
  conditions: number;
  reason: number;
}

const MAX_LINES = 3;

/** Average advances at 12 pixels, on the wide side since a line breaks between words. */
const CHARACTER = { text: 6.4, code: 7.3 };
const PATH_TYPE_BADGE = 48;

/** The least that the table's grid gives, in a window of this width. */
function roomIn(windowWidth: number) {
  const table = Math.max(880, windowWidth - 28);
  return { reason: table - 24, match: Math.max(160, (table - 432) * 0.3) };
}

function linesFor(text: string, room: number): number {
  return Math.min(MAX_LINES, Math.max(1, Math.ceil((text.length * CHARACTER.text) / room)));
}

/** A fault's reason gets lines of its own. */
export function reasonLines({ state, reason = '' }: Health, windowWidth: number): number {
  return state === 'ok' || state === 'unknown' ? 0 : linesFor(reason, roomIn(windowWidth).reason);
}

/** `pathOf` costs, so it is asked only about a long match. */
export function conditionLines(
  match: string,
  pathOf: () => ExposureRow['path'],
  windowWidth: number,
): number {
  const room = roomIn(windowWidth).match;
  if (match.length * CHARACTER.code <= room) return 0;
  const path = pathOf();
  if (!path) return linesFor(match, room) - 1;
  if (!path.and) return 0;
  const lead = path.value.length * CHARACTER.code + (path.type === 'prefix' ? 0 : PATH_TYPE_BADGE);
  return lead + path.and.length * CHARACTER.text > room ? linesFor(path.and, room) : 0;
}

export function heightOf({ conditions, reason }: ExtraLines): number {
  return HEIGHTS.row + (conditions + reason) * HEIGHTS.textLine + (reason ? HEIGHTS.reasonGap : 0);
}
