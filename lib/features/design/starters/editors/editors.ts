import { isKind } from '@/lib/objects/schemas/kinds';
import type { Site } from '../site';
import type { Editor } from './editor';
import { gatewayEditor } from './gateway-route';
import { ingressEditor } from './ingress';
import { ingressRouteEditor } from './ingress-route';

export function editorOf(site: Site): Editor {
  const { resource } = site.route;
  if (isKind(resource, 'Ingress')) return ingressEditor(site, resource);
  return isKind(resource, 'IngressRoute') ? ingressRouteEditor(site) : gatewayEditor(site);
}
