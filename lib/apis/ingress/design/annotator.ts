import type { Site } from '@/lib/editing/design/editor';
import type { Redirector } from '@/lib/editing/design/redirector';
import type { Edit } from '@/lib/objects/manifests/edit';
import type { Entry, Ingress } from '../paths';
import type { Annotations } from './companion';

/** What the starters can do to an Ingress in one controller's annotations. */
export interface Annotator {
  /** Sends `entries`' backend a share of the requests, or those with HEADER. */
  canary?(site: Site, ingress: Ingress, entries: Entry[], by: 'weight' | 'header'): Edit[];
  /** `entries` take the place of `moved`, and have the prefix stripped. */
  strip(site: Site, ingress: Ingress, prefix: string, moved: Entry[], entries: Entry[]): Edit[];
  password(
    site: Site,
    ingress: Ingress,
    secret: string,
  ): { annotations: Annotations; edits: Edit[] };
  redirector(ingress: Ingress): Redirector;
  /** Where it has a usual regex for a prefix: the prefix, and the same regex for a path within it. */
  capturing?: {
    stemOf(entry: Entry): string;
    narrowed(entry: Entry, path: string): string;
  };
}

declare module '@/lib/editing/design/designer' {
  interface Designer {
    ingress?: Annotator;
  }
}

export function annotatorOf({ model, ways }: Site): Annotator | undefined {
  return model.controllerAt(ways[0].rule.door)?.designer?.ingress;
}

/** `stem` is its path without what only captures the rest. */
export function isRegex({ type }: Entry, stem: string): boolean {
  return type === 'ImplementationSpecific' && /[(*+?[{|^$]/.test(stem);
}
