import { valueAt } from '@/lib/base/data';
import { type FieldPath, parseField } from '@/lib/base/field';
import { designersOf, type Engine, type FormEntry } from '@/lib/editing/design/designer';
import type { Form } from '@/lib/editing/design/form';
import { FormPart } from '@/lib/editing/design/form-part';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { filterForm } from './filters';
import { backendForm, parentForm, routeForm, ruleForm } from './gateway-routes';
import { gatewayForm, listenerForm } from './gateways';
import { grantForm } from './grant';
import { ingressBackendForm, ingressForm, ingressPathForm } from './ingress';
import { grpcMatch, httpMatch } from './matches';

const ROUTES = ['HTTPRoute', 'GRPCRoute', 'TLSRoute', 'TCPRoute', 'UDPRoute'];
const MATCH_HINT =
  'A request must meet all of this. A rule takes a request that meets any of its matches.';

const FORMS: FormEntry[] = [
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
];

const formsOf = (engine: Engine) => [
  ...FORMS,
  ...designersOf(engine).flatMap(({ forms = [] }) => forms),
];

/** Whether the designer writes this kind. */
export function hasForms(engine: Engine, kind: string): boolean {
  return formsOf(engine).some(([kinds]) => kinds.includes(kind));
}

export interface PlacedForm extends Form {
  path: FieldPath;
}

/** The forms of the parts on the way to a field: the object's first, and the innermost last. */
export function formsTo(
  engine: Engine,
  { kind, raw }: Pick<Resource, 'kind' | 'raw'>,
  field: string,
  /** That in which its controller reads the rule at this field. */
  syntax?: string,
): PlacedForm[] {
  const whole = parseField(field);
  return Array.from({ length: whole.length + 1 }, (_, length) => whole.slice(0, length)).flatMap(
    (path) => {
      const pattern = path.map((key) => (typeof key === 'number' ? '#' : key)).join('.');
      const form = formsOf(engine).find(
        ([kinds, at]) => kinds.includes(kind) && at === pattern,
      )?.[2];
      if (form && valueAt(raw, path) !== undefined)
        return { ...form(new FormPart(raw, path), syntax), path };
      return path.length
        ? []
        : { title: kind, hint: 'Edit its other fields in the YAML.', fields: [], path };
    },
  );
}
