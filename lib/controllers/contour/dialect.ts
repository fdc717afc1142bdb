import { type Flavour, ingressDialect, longerPrefix, regexPath } from '@/lib/apis/ingress/flavours';
import { envoyRegex } from '@/lib/apis/proxies/envoy';
import { uniqueBy } from '@/lib/base/collections/group';
import { type Criterion, type Dialect, higher } from '@/lib/model/dialect';
import { type Condition, conditionsIn, pathTest, type Subject } from '@/lib/model/match';
import { exactPath, hostname, longerPath } from '@/lib/model/precedence';
import type { Rule } from '@/lib/model/rule';
import { compareText } from '@/lib/objects/snapshot/age';
import { mergedSlashes, withoutDotSegments } from '@/lib/routing/request/normalize';

export const INGRESS_CONTROLLER = 'projectcontour.io/ingress-controller';

/** Contour never reads an IngressClass, so its charts name the controller as they like. */
export const isContours = (controller = '') => controller.startsWith('projectcontour.io/');

/** One for each that is written: a negation is two conditions on one field. */
function written({ match }: Rule, subject: Subject): Condition[] {
  const all = conditionsIn(match).filter((one) => one.subject === subject);
  return uniqueBy(all, ({ name, field }) => `${name} ${field}`);
}

const more = (what: string, subject: Subject) =>
  higher(what, (rule) => written(rule, subject).length);

const KIND_ORDER = ['exact', 'regex', 'prefix', 'present'];

const earlierCondition: Criterion = {
  name: 'a header or parameter that sorts first',
  compare(a, b) {
    const keyOf = (rule: Rule) =>
      [...written(rule, 'header'), ...written(rule, 'query')]
        .map(
          ({ name, test }) =>
            `${name} ${KIND_ORDER.indexOf(test.kind)} ${'value' in test ? test.value : ''}`,
        )
        .sort()
        .join();
    return compareText(keyOf(b), keyOf(a));
  },
};

const laterRegex: Criterion = {
  name: 'a regex that sorts later',
  compare(a, b) {
    const [one, other] = [pathTest(a.match), pathTest(b.match)];
    return one?.kind === 'regex' && other?.kind === 'regex'
      ? compareText(one.value, other.value)
      : 0;
  },
};

/** Routes with equal conditions overwrite each other, and HTTPProxies are read after Ingresses. */
const laterRoute: Criterion = {
  ...higher('being written later, where the conditions are the same', ({ route, order }) =>
    route.startsWith('HTTPProxy/') ? order : -1,
  ),
  tieBreak: true,
};

const mergingSlashes: Dialect = {
  name: 'Contour',
  controller: 'contour',
  precedence: [
    higher('being a rule, where the other is a default backend', ({ implicit }) =>
      Number(!implicit),
    ),
    hostname,
    exactPath,
    regexPath,
    longerPath,
    laterRegex,
    higher('a prefix of whole segments', ({ match }) => {
      const test = pathTest(match);
      return Number(test?.kind === 'segments' && test.value !== '/');
    }),
    more('naming a method', 'method'),
    more('more header conditions', 'header'),
    more('more query conditions', 'query'),
    earlierCondition,
    laterRoute,
  ],
  isolatesHosts: true,
  servesOnlyItsHosts: true,
  noMatch: 404,
  normalizePath: mergedSlashes,
  forwardedHeaders: ({ tls }) => ({ 'x-forwarded-proto': tls ? 'https' : 'http' }),
};

const keepingSlashes: Dialect = { ...mergingSlashes, normalizePath: withoutDotSegments };

export const dialectOf = (mergesSlashes: boolean) =>
  mergesSlashes ? mergingSlashes : keepingSlashes;

export const INGRESS_FLAVOUR: Flavour = {
  dialect: ingressDialect('contour', 'Contour Ingress', exactPath, regexPath, longerPrefix),
  specificPath: (path) =>
    /[\^+*[\]%]/.test(path) ? envoyRegex(path) : { kind: 'prefix', value: path },
  servesDefaultBackend: true,
  httpsRedirect: ({ annotations }) =>
    annotations['ingress.kubernetes.io/force-ssl-redirect'] === 'true' ? 301 : undefined,
};
