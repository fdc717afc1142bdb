import { CLASS_ANNOTATION } from '@/lib/apis/ingress/class';
import { annotationField } from '@/lib/base/field';
import type { Origin } from '@/lib/model/origin';
import type { ResourceOf } from '@/lib/objects/snapshot/resource';
import type { HttpProxy } from './schemas';

export type Watched = HttpProxy | ResourceOf<'Ingress'>;

const CLASS_ANNOTATIONS = ['projectcontour.io/ingress.class', CLASS_ANNOTATION];

/** An annotation beats the field. */
export function classOf({ id, annotations, body }: Watched): { name: string; origin: Origin } {
  const key = CLASS_ANNOTATIONS.find((one) => annotations[one]);
  return {
    name: (key ? annotations[key] : body.spec.ingressClassName) ?? '',
    origin: { object: id, field: key ? annotationField(key) : 'spec.ingressClassName' },
  };
}

export const classOrDefault = (object: Watched) => classOf(object).name || 'contour';
