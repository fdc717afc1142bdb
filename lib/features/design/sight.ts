/** A stretch of the canvas from its top, as it is drawn. */
export interface Span {
  top: number;
  height: number;
}

/**
 * The offset nearest to `offset` at which a frame shows the whole span, `margin` from its edges.
 * A span too tall for that fills the frame.
 */
export function offsetShowing(span: Span, frame: number, offset: number, margin: number): number {
  const atTop = margin - span.top;
  const atBottom = frame - margin - span.top - span.height;
  return Math.max(Math.min(atTop, atBottom), Math.min(offset, Math.max(atTop, atBottom)));
}
