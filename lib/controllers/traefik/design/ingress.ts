import type { Annotator } from '@/lib/apis/ingress/design/annotator';
import { type Annotations, setApart } from '@/lib/apis/ingress/design/companion';
import type { Ingress } from '@/lib/apis/ingress/paths';
import type { Site } from '@/lib/editing/design/editor';
import { ANNOTATION_PREFIX as TRAEFIK_PREFIX, CRD_SUFFIX, internalName } from '../compile/names';
import type { MiddlewareSpec } from '../schemas/middleware';
import { middlewareBeside } from './middleware';

export const routerKey = (key: string) => `${TRAEFIK_PREFIX}router.${key}`;

/** A new Middleware, and the annotation that runs it before or after the Ingress's others. */
export function middlewareOn(
  { model }: Site,
  ingress: Ingress,
  purpose: string,
  spec: MiddlewareSpec,
  place: 'first' | 'last' | 'alone',
) {
  const { name, edit } = middlewareBeside(model, ingress, purpose, spec);
  const key = routerKey('middlewares');
  const own = internalName(ingress.namespace, name) + CRD_SUFFIX;
  const others = place === 'alone' ? undefined : ingress.annotations[key];
  const names = place === 'last' ? [others, own] : [own, others];
  return { edit, annotations: { [key]: names.filter(Boolean).join(',') } };
}

/** A priority that is set holds for the companion too, which would then tie. */
function outranking(ingress: Ingress): Annotations {
  const own = ingress.annotations[routerKey('priority')];
  return own ? { [routerKey('priority')]: `${Number(own) + 1 || 1}` } : {};
}

export const annotator: Omit<Annotator, 'redirector'> = {
  strip(site, ingress, prefix, moved, entries) {
    const { edit, annotations } = middlewareOn(
      site,
      ingress,
      'strip',
      { stripPrefix: { prefixes: [prefix] } },
      'last',
    );
    return [
      ...setApart(site, ingress, 'strip', moved, entries, {
        ...annotations,
        ...outranking(ingress),
      }),
      edit,
    ];
  },
  password(site, ingress, secret) {
    const { edit, annotations } = middlewareOn(
      site,
      ingress,
      'basic-auth',
      { basicAuth: { secret } },
      'first',
    );
    return { annotations: { ...annotations, ...outranking(ingress) }, edits: [edit] };
  },
};
