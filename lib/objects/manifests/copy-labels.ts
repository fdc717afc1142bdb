import type { Resource } from '@/lib/objects/snapshot/resource';

/** By these, Helm, Argo CD and Flux know their own objects, and prune those that their source lacks. */
const TRACKING =
  /^(app\.kubernetes\.io\/(instance|managed-by)|helm\.sh\/.*|.*\.(argoproj|fluxcd)\.io\/.*)$/;

/** The labels for a copy of an object. A controller may read only the objects that have certain ones. */
export function labelsForCopy({ labels }: Resource): { labels?: Record<string, string> } {
  const kept = Object.entries(labels).filter(([key]) => !TRACKING.test(key));
  return kept.length ? { labels: Object.fromEntries(kept) } : {};
}
