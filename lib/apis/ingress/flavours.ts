import {
  earlierRule,
  exactPath,
  firstByName,
  hostname,
  olderRoute,
} from '@/lib/apis/gateway-api/precedence';
import { type Criterion, type Dialect, higher } from '@/lib/model/dialect';
import { pathTest, type Test } from '@/lib/model/match';
import type { Ingress } from './paths';

/** How a controller without a compiler of its own reads an Ingress. */
export interface Flavour {
  dialect: Dialect;
  /** What a path of type ImplementationSpecific means. */
  specificPath(path: string): Test;
  servesDefaultBackend: boolean;
  /** The status with which plain HTTP is sent to HTTPS, for a host that has TLS. */
  httpsRedirect?(ingress: Ingress): number | undefined;
  passesTlsThrough?(ingress: Ingress): boolean;
}

const anyRule = higher('being a rule, where the other is a default backend', (rule) =>
  Number(!rule.implicit),
);
const regexPath = higher('a regex, which this controller tries before any prefix', (rule) =>
  Number(pathTest(rule.match)?.kind === 'regex'),
);

/** A prefix's final slash is ignored. */
const longerPath = higher('a longer path', (rule) => {
  const test = pathTest(rule.match);
  return test && 'value' in test ? test.value.replace(/\/$/, '').length : 0;
});

function dialectOf(name: string, ...pathCriteria: Criterion[]): Dialect {
  return {
    name,
    precedence: [anyRule, hostname, ...pathCriteria, olderRoute, firstByName, earlierRule],
    isolation: 'none',
    noMatch: 404,
  };
}

const envoyRegex = (value: string): Test => ({
  kind: 'regex',
  value,
  anchor: 'both',
  flavour: 're2',
});

export const BY_THE_SPECIFICATION: Flavour = {
  dialect: dialectOf('Ingress', longerPath, exactPath),
  // The clouds' load balancers write a prefix as `/api/*`.
  specificPath: (path) =>
    path.endsWith('*')
      ? { kind: 'prefix', value: path.slice(0, -1) }
      : { kind: 'segments', value: path },
  servesDefaultBackend: true,
};

const isOn = (value: string | undefined) => value === 'enabled' || value === 'true';

const FLAVOURS = new Map<string, Flavour>([
  [
    'cilium.io/ingress-controller',
    {
      dialect: dialectOf('Cilium Ingress', exactPath, regexPath, longerPath),
      specificPath: envoyRegex,
      servesDefaultBackend: true,
      httpsRedirect: ({ annotations }) =>
        isOn(annotations['ingress.cilium.io/force-https'] ?? 'enabled') ? 308 : undefined,
      passesTlsThrough: ({ annotations }) => isOn(annotations['ingress.cilium.io/tls-passthrough']),
    },
  ],
  [
    'istio.io/ingress-controller',
    {
      dialect: dialectOf('Istio Ingress', exactPath, longerPath),
      specificPath: (path) =>
        /[/.]\*$/.test(path)
          ? { kind: 'prefix', value: path.slice(0, -2) }
          : { kind: 'exact', value: path },
      servesDefaultBackend: false,
    },
  ],
  [
    'projectcontour.io/ingress-controller',
    {
      dialect: dialectOf('Contour Ingress', exactPath, regexPath, longerPath),
      specificPath: (path) =>
        /[\^+*[\]%]/.test(path) ? envoyRegex(path) : { kind: 'prefix', value: path },
      servesDefaultBackend: true,
      httpsRedirect: ({ annotations }) =>
        annotations['ingress.kubernetes.io/force-ssl-redirect'] === 'true' ? 301 : undefined,
    },
  ],
]);

export function flavourOf(controller: string | undefined): Flavour {
  return FLAVOURS.get(controller ?? '') ?? BY_THE_SPECIFICATION;
}
