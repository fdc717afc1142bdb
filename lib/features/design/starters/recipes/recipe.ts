import { ownRoutesOf } from '@/lib/editing/design/designer';
import type { Drafting, Editor, Site } from '@/lib/editing/design/editor';
import type { Model } from '@/lib/model/model';
import type { TraceRequest } from '@/lib/model/request';
import { isKind } from '@/lib/objects/snapshot/resource';
import type { StarterChoices } from '../../part';
import { gatewayEditor } from '../editors/gateway-route';
import { ingressEditor } from '../editors/ingress';
import type { Focus } from '../side-effects';

/** What a starter has to show for its change. */
export interface Result {
  /** The request that it was meant to change, and then any that it was meant to leave. */
  requests: TraceRequest[];
  cautions?: string[];
  focus?: Focus;
  /** A state that comes after the draft, once the user has done something. */
  later?: [when: string, model: Model];
}

export type Recipe = (
  draft: Drafting,
  site: Site,
  choices: StarterChoices,
  isNewRoute: boolean,
) => Result;

export function editorOf(site: Site): Editor {
  const { resource } = site.route;
  if (isKind(resource, 'Ingress')) return ingressEditor(site, resource);
  return ownRoutesOf(site)?.editor(site) ?? gatewayEditor(site);
}
