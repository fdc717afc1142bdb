import { valueAt } from '@/lib/base/data';
import { type FieldPath, parseField } from '@/lib/base/field';
import type { Resource } from '@/lib/objects/snapshot/resource';
import type { Syntax } from '../routes/match-parts';
import { filterForm } from './filters';
import type { Form } from './form';
import { backendForm, parentForm, routeForm, ruleForm } from './gateway-routes';
import { gatewayForm, listenerForm } from './gateways';
import { grantForm } from './grant';
import { ingressBackendForm, ingressForm, ingressPathForm } from './ingress';
import { grpcMatch, httpMatch } from './matches';
import { Place } from './place';
import {
  ingressRouteForm,
  middlewareForm,
  middlewareRefForm,
  routerForm,
  serviceForm,
} from './traefik';

const ROUTES = ['HTTPRoute', 'GRPCRoute', 'TLSRoute', 'TCPRoute', 'UDPRoute'];
const MATCH_HINT =
  'A request must meet all of this. A rule takes a request that meets any of its matches.';

/** The kinds, the field with its indexes left out, and its form. */
const FORMS: [string[], string, (place: Place, syntax?: Syntax) => Form][] = [
  [ROUTES, '', routeForm],
  [ROUTES, 'spec.parentRefs.#', parentForm],
  [ROUTES, 'spec.rules.#', ruleForm],
  [ROUTES, 'spec.rules.#.filters.#', filterForm],
  [ROUTES, 'spec.rules.#.backendRefs.#', backendForm],
  [
    ['HTTPRoute'],
    'spec.rules.#.matches.#',
    (match) => ({ title: 'Match', hint: MATCH_HINT, fields: httpMatch(match) }),
  ],
  [
    ['GRPCRoute'],
    'spec.rules.#.matches.#',
    (match) => ({ title: 'Match', hint: MATCH_HINT, fields: grpcMatch(match) }),
  ],
  [['Gateway'], '', gatewayForm],
  [['Gateway', 'ListenerSet'], 'spec.listeners.#', listenerForm],
  [['ReferenceGrant'], '', grantForm],
  [['Ingress'], '', ingressForm],
  [['Ingress'], 'spec.rules.#.http.paths.#', ingressPathForm],
  [['Ingress'], 'spec.rules.#.http.paths.#.backend', ingressBackendForm],
  [['Ingress'], 'spec.defaultBackend', ingressBackendForm],
  [['IngressRoute'], '', ingressRouteForm],
  [['IngressRoute'], 'spec.routes.#', routerForm],
  [['IngressRoute'], 'spec.routes.#.services.#', serviceForm],
  [['IngressRoute'], 'spec.routes.#.middlewares.#', middlewareRefForm],
  [['Middleware'], '', middlewareForm],
];

/** Whether the designer writes this kind. */
export function hasForms(kind: string): boolean {
  return FORMS.some(([kinds]) => kinds.includes(kind));
}

export interface PlacedForm extends Form {
  path: FieldPath;
}

/** The forms of the parts on the way to a field: the object's first, and the innermost last. */
export function formsTo(
  { kind, raw }: Pick<Resource, 'kind' | 'raw'>,
  field: string,
  /** That in which Traefik reads the rule at this field. */
  syntax?: Syntax,
): PlacedForm[] {
  const whole = parseField(field);
  return Array.from({ length: whole.length + 1 }, (_, length) => whole.slice(0, length)).flatMap(
    (path) => {
      const pattern = path.map((key) => (typeof key === 'number' ? '#' : key)).join('.');
      const form = FORMS.find(([kinds, at]) => kinds.includes(kind) && at === pattern)?.[2];
      if (form && valueAt(raw, path) !== undefined)
        return { ...form(new Place(raw, path), syntax), path };
      return path.length
        ? []
        : { title: kind, hint: 'Edit its other fields in the YAML.', fields: [], path };
    },
  );
}
