import { ANY_HOST } from '@/lib/model/hostname';
import type { Model } from '@/lib/model/model';
import type { Entry } from './entry';
import { type Facets, facetsOf } from './facets';
import { type ExposureFilter, filtered, unknownLeftOut } from './filter';
import { conditionLines, type ExtraLines, heightOf, HEIGHTS, reasonLines } from './layout';
import { type OpenCounts, openCounts, standingOf } from './openness';
import type { ExposureRow, RowState } from './row';
import { pathOf, rowOf } from './rows';
import { sampleLink } from './sample-link';
import { type Line, linesOf } from './table';

/** The part of the table between two heights, with what is known of the whole. */
export interface ExposureWindow {
  groups: HostGroup[];
  /** Where the first group's heading goes. If the group began further up, just above its first row here. */
  top: number;
  height: number;
  /** Of the rows that pass the filter. `lines` counts headings too. */
  counts: { rows: number; hosts: number; public: number; lines: number };
  /** Of the rows that pass the rest of the filter. */
  states: Record<RowState, number>;
  /** The rows that the filter leaves out only because their scope or authentication is unknown. */
  unknownLeftOut: number;
  /** Without any filter. */
  total: number;
  facets: Facets;
  open: OpenCounts;
}

export interface HostGroup {
  host: string;
  layer: ExposureRow['layer'];
  /** Its heading's place among all headings and rows, from 0. */
  line: number;
  /** Its rows, outside the window too. */
  size: number;
  rows: WindowRow[];
}

export interface WindowRow extends ExposureRow {
  line: number;
  extra: ExtraLines;
  /** The address of a sample request's trace. */
  trace?: string;
}

/** Between two heights of the table, as it is laid out in a browser window of this width. */
interface View {
  from: number;
  to: number;
  width: number;
}

export function exposureWindow(
  model: Model,
  filter: ExposureFilter,
  view: View,
  now = Date.now(),
): ExposureWindow {
  const all = linesOf(model, now);
  const anyState = filtered(model, all, { ...filter, state: undefined });
  const lines = filtered(model, anyState, { state: filter.state });
  const states = { error: 0, warning: 0, info: 0, unknown: 0, ok: 0 };
  for (const { health } of anyState) states[health.state]++;
  return {
    ...laidOut(model, lines, view),
    states,
    unknownLeftOut: unknownLeftOut(model, all, filter),
    total: all.length,
    facets: facetsOf(model, all),
    open: openCounts(model, all),
  };
}

function laidOut(model: Model, lines: readonly Line[], { from, to, width }: View) {
  const counts = { rows: lines.length, hosts: 0, public: 0, lines: 0 };
  const groups: HostGroup[] = [];
  let group: HostGroup | undefined;
  let [top, height, name] = [0, 0, ''];
  for (const line of lines) {
    const {
      host,
      rules: [{ layer }],
    } = line.entry;
    if (!group || line.entry.group !== name) {
      name = line.entry.group;
      group = { host, layer, line: counts.lines++, size: 0, rows: [] };
      height += HEIGHTS.heading;
      if (host !== ANY_HOST) counts.hosts++;
    }
    const extra = {
      conditions: conditionLines(line.entry.match, () => pathIn(line.entry), width),
      reason: reasonLines(line.health, width),
    };
    const bottom = height + heightOf(extra);
    if (bottom > from && height < to) {
      if (!groups.length) top = height - HEIGHTS.heading;
      if (!group.rows.length) groups.push(group);
      group.rows.push({
        ...rowOf(model, line),
        line: counts.lines,
        extra,
        trace: sampleLink(model, line.entry),
      });
    }
    if (line.served && standingOf(model, line).scope === 'public') counts.public++;
    group.size++;
    counts.lines++;
    height = bottom;
  }
  return { groups, top, height, counts };
}

/** Every scroll lays out all rows again. */
const paths = new WeakMap<Entry, ExposureRow['path']>();

function pathIn(entry: Entry): ExposureRow['path'] {
  if (!paths.has(entry)) paths.set(entry, pathOf(entry.rules[0].match));
  return paths.get(entry);
}
