import { ownRoutesOf } from '@/lib/editing/design/designer';
import type { Editor, Site } from '@/lib/editing/design/editor';
import { isKind } from '@/lib/objects/snapshot/resource';
import { gatewayEditor } from './gateway-route';
import { ingressEditor } from './ingress';

export function editorOf(site: Site): Editor {
  const { resource } = site.route;
  if (isKind(resource, 'Ingress')) return ingressEditor(site, resource);
  return ownRoutesOf(site)?.editor(site) ?? gatewayEditor(site);
}
