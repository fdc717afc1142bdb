import { annotationField } from '@/lib/base/field';
import { nearNames } from '@/lib/base/text/nearest';
import type { Fault } from '@/lib/model/fault';
import type { Edit } from '@/lib/objects/manifests/edit';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { booleanOf, type Option, type Options } from '../static/options';
import { since, type Version } from '../static/version';
import { ANNOTATION_PREFIX } from './names';

type Form = 'text' | 'number' | 'boolean';
type Known = readonly (readonly [key: string, form: Form, sinceMajor?: number])[];

const ROUTER: Known = [
  ['router.entrypoints', 'text'],
  ['router.middlewares', 'text'],
  ['router.priority', 'number'],
  ['router.pathmatcher', 'text'],
  ['router.rulesyntax', 'text', 3],
  ['router.tls', 'text'],
  ['router.tls.certresolver', 'text'],
  ['router.tls.options', 'text'],
  ['router.tls.domains.0.main', 'text'],
  ['router.tls.domains.0.sans', 'text'],
  ['router.observability.accesslogs', 'boolean', 3],
  ['router.observability.metrics', 'boolean', 3],
  ['router.observability.tracing', 'boolean', 3],
  ['router.observability.traceverbosity', 'text', 3],
];

const SERVICE: Known = [
  ['service.serversscheme', 'text'],
  ['service.serverstransport', 'text'],
  ['service.passhostheader', 'boolean'],
  ['service.nativelb', 'boolean'],
  ['service.nodeportlb', 'boolean', 3],
  ['service.middlewares', 'text', 3],
  ['service.sticky', 'text'],
  ['service.sticky.cookie', 'text'],
  ['service.sticky.cookie.name', 'text'],
  ['service.sticky.cookie.secure', 'boolean'],
  ['service.sticky.cookie.httponly', 'boolean'],
  ['service.sticky.cookie.samesite', 'text'],
  ['service.sticky.cookie.maxage', 'number', 3],
  ['service.sticky.cookie.path', 'text', 3],
  ['service.sticky.cookie.domain', 'text', 3],
];

/** Traefik's annotations on an Ingress or a Service. One that it can't decode spoils them all. */
export function annotationsOn(resource: Resource, version: Version): Options & { fault?: Fault } {
  const [section, all] = resource.kind === 'Service' ? ['service.', SERVICE] : ['router.', ROUTER];
  const known = all.filter(([, , major = 0]) => since(version, major));
  const entries = Object.entries(resource.annotations)
    .filter(([key]) => key.toLowerCase().startsWith(ANNOTATION_PREFIX + section))
    .map(([key, value]) => ({
      key: key.slice(ANNOTATION_PREFIX.length),
      value,
      origin: { object: resource.id, field: annotationField(key) },
    }));
  const [fault] = entries.flatMap((entry) => undecodable(entry, known) ?? []);
  return {
    source: { type: 'assumed', at: { object: resource.id, field: 'metadata.annotations' } },
    entries,
    fault,
  };
}

/** A Service's settings on an Ingress, where Traefik does not look for them. */
export function misplacedAnnotations({ id, annotations }: Resource): Fault[] {
  return Object.keys(annotations)
    .filter((key) => key.toLowerCase().startsWith(`${ANNOTATION_PREFIX}service.`))
    .map((key) => ({
      code: 'annotation-ignored',
      stage: 'backend',
      severity: 'warning',
      origin: { object: id, field: annotationField(key) },
      message: `Traefik ignores ${key.slice(ANNOTATION_PREFIX.length)} on ${label(id)}, since it reads that annotation only from a Service. Move it there.`,
    }));
}

function undecodable({ key, value, origin }: Option, known: Known): Fault | undefined {
  const [, form] = known.find(([one]) => one === key.toLowerCase().replace(/\.\d+\./, '.0.')) ?? [];
  const isValid =
    form === 'number'
      ? /^[+-]?\d+$/.test(value)
      : form === 'text' || booleanOf(value) !== undefined;
  if (form && isValid) return undefined;
  const [near] = form
    ? []
    : nearNames(
        key,
        known.map(([one]) => one),
      );
  const why = form
    ? `its annotation ${key} is "${value}". It must be ${form === 'number' ? 'a whole number' : 'true or false'}.`
    : `it does not know the annotation ${key}. ${near ? `Did you mean ${near}?` : 'Remove it.'}`;
  const removal: Edit = { type: 'remove', ...origin };
  const renamed: Edit = {
    type: 'set',
    object: origin.object,
    field: annotationField(ANNOTATION_PREFIX + near),
    value,
  };
  return {
    code: 'annotation-invalid',
    stage: origin.object.startsWith('Service/') ? 'backend' : 'rule',
    severity: 'error',
    origin,
    message: `Traefik passes over all of ${label(origin.object)}, since ${why}`,
    remedies: () => [
      near
        ? { title: `Rename the annotation to ${near}`, edits: [removal, renamed] }
        : { title: `Remove the annotation ${key}`, edits: [removal] },
    ],
  };
}

export function routerAnnotation(object: string, key: string) {
  return { object, field: annotationField(`${ANNOTATION_PREFIX}router.${key}`) };
}
