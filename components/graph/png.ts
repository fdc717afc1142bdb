import { COLUMN_TITLES } from '@/lib/features/graph/graph';
import type { Layout, PlacedEdge, PlacedNode } from '@/lib/features/graph/layout';
import { LABEL_OFFSET, WIRE_STYLES } from './wire';

const MARGIN = 32;
const TITLES = 28;
/** The longest side that browsers allow a canvas. */
const LONGEST_SIDE = 32_000;

const BOXES: Record<PlacedNode['presence'], { fill: string; line: string }> = {
  present: { fill: 'raised', line: 'line-strong' },
  missing: { fill: 'error-soft', line: 'error' },
  unknown: { fill: 'sunken', line: 'subtle' },
};

interface Brush {
  context: CanvasRenderingContext2D;
  colour: (token: string) => string;
  /** `font` is a weight and a size. A negative `room` lies to the left of `x`. Gives the width. */
  write: (text: string, font: string, token: string, x: number, y: number, room: number) => number;
}

/** Painted from the layout, since the page holds only the nodes in sight. Null if it is too big. */
export async function paintPng(layout: Layout): Promise<Blob | null> {
  const [width, height] = [layout.width + 2 * MARGIN, layout.height + TITLES + 2 * MARGIN];
  const scale = Math.min(2, LONGEST_SIDE / Math.max(width, height));
  const canvas = Object.assign(document.createElement('canvas'), {
    width: width * scale,
    height: height * scale,
  });
  const context = canvas.getContext('2d');
  if (!context) return null;
  const brush = brushOn(context);
  context.scale(scale, scale);
  context.fillStyle = brush.colour('canvas');
  context.fillRect(0, 0, width, height);
  context.translate(MARGIN, MARGIN + TITLES);
  for (const { column, x, width } of layout.columns) {
    brush.write(COLUMN_TITLES[column], '500 12px', 'muted', x, -16, width);
  }
  for (const edge of layout.edges) if (edge.type !== 'link') paintEdge(brush, edge);
  for (const edge of layout.edges) if (edge.type === 'link') paintEdge(brush, edge);
  for (const node of layout.nodes) paintNode(brush, node);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

function brushOn(context: CanvasRenderingContext2D): Brush {
  const family = getComputedStyle(document.body).fontFamily;
  const colours = new Map<string, string>();
  const colour = (token: string) => {
    if (!colours.has(token)) colours.set(token, resolved(token));
    return colours.get(token) ?? '';
  };
  const write: Brush['write'] = (text, font, token, x, y, room) => {
    context.font = `${font} ${family}`;
    context.fillStyle = colour(token);
    context.textAlign = room < 0 ? 'right' : 'left';
    context.fillText(text, x, y, Math.abs(room));
    return context.measureText(text).width;
  };
  return { context, colour, write };
}

/** A token is a pair of colours, and only an element knows which of the two the theme takes. */
function resolved(token: string): string {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.color = `var(--color-${token})`;
  const { color } = getComputedStyle(probe);
  probe.remove();
  return color;
}

function paintEdge({ context, colour, write }: Brush, { type, path, label, end }: PlacedEdge) {
  const { line, text, dash } = WIRE_STYLES[type];
  context.strokeStyle = colour(line);
  context.setLineDash(dash);
  context.stroke(new Path2D(path));
  if (label) write(label, '400 11px', text, end.x - LABEL_OFFSET.x, end.y - LABEL_OFFSET.y, -end.x);
}

function paintNode({ context, colour, write }: Brush, node: PlacedNode) {
  const { x, y, width, height, presence, problems, severity, draft } = node;
  context.beginPath();
  context.roundRect(x, y, width, height, 8);
  context.fillStyle = colour(BOXES[presence].fill);
  context.strokeStyle = colour(draft ? 'draft' : BOXES[presence].line);
  context.setLineDash(presence === 'present' ? [] : [3, 3]);
  context.fill();
  context.stroke();

  const [left, right, room, middle] = [x + 11, x + width - 11, width - 22, y + height / 2];
  const marks = [draft && 'Overlay', severity && `${severity === 'error' ? '×' : '!'} ${problems}`]
    .filter(Boolean)
    .join('  ');
  const kind = write(node.kind, '400 11px', 'subtle', right, middle - 5, -room);
  const marked = write(marks, '600 11px', severity ?? 'draft', right, middle + 14, -room);
  write(node.name, '500 13px', 'fg', left, middle - 5, room - kind - 6);
  write(node.detail, '400 12px', 'muted', left, middle + 14, room - marked);
}
