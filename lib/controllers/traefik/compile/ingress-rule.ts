import type { IngressPath } from '@/lib/apis/ingress/schemas';
import type { Fault } from '@/lib/model/fault';
import { hostCondition } from '@/lib/model/hostname';
import { allOf, condition } from '@/lib/model/match';
import { inside, type Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { quoteRegex } from '@/lib/routing/match/regex';
import { matcherText } from '../rule/print';
import { type Grammar, readRule } from '../rule/read';
import { rewritten } from '../rule/written';
import { optionAt, type Options, textAt } from '../static/options';
import { since } from '../static/version';
import { grammarOf } from './ingress-route';
import type { Installation } from './installation';
import { dropped } from './reference-faults';

/** The rule that Traefik writes for a path of an Ingress. Its length is the router's priority. */
export function ingressRule(
  installation: Installation,
  annotations: Options,
  host: { value?: string; at: Origin },
  { path, pathType }: Pick<IngressPath, 'path' | 'pathType'>,
  at: Origin,
) {
  const grammar = grammarOf(installation, 'http', textAt(annotations, 'router.rulesyntax'));
  const chosen =
    pathType === 'ImplementationSpecific' ? optionAt(annotations, 'router.pathmatcher') : undefined;
  const matcher = chosen?.value || (pathType === 'Exact' ? 'Path' : 'PathPrefix');
  const request = (name: string, value: string) =>
    since(installation.version, 3, 7)
      ? `${name}(${JSON.stringify(value)})`
      : matcherText(name, value);
  const isStrict =
    installation.ingress.strictPrefixMatching && matcher === 'PathPrefix' && path !== '/';
  const stem = path?.replace(/\/$/, '') ?? '';
  const pathText =
    path &&
    (isStrict
      ? `(${request('Path', stem)} || ${request(matcher, `${stem}/`)})`
      : request(matcher, path));
  const hostText = host.value && request(...hostMatcher(host.value, grammar));
  const text = [hostText, pathText].filter(Boolean).join(' && ');

  const pathAt = inside(at, 'path');
  const read = pathText ? readRule(pathText, grammar) : undefined;
  const literal = path
    ? condition('path', { kind: isStrict ? 'segments' : 'prefix', value: path }, pathAt.field)
    : undefined;
  const isLiteral = !read || read.error || (isStrict && grammar.syntax === 'v3');
  const match = allOf(
    host.value ? hostCondition('host', host.value, 'one', host.at.field) : undefined,
    isLiteral ? literal : rewritten(read.match, () => pathAt.field),
  );
  const why = text ? read?.error?.message : 'it has neither a host nor a path';
  const fault: Fault | undefined = why
    ? {
        code: 'rule-syntax',
        stage: 'rule',
        severity: 'error',
        origin: chosen && why.includes('no matcher') ? chosen.origin : pathAt,
        message: `${dropped(at.object)}, since it can't make a rule of it: ${why}. Correct the path${chosen ? ' or the annotation router.pathmatcher' : ''}.`,
        remedies: () => (text ? [] : [setting('Use the path /', pathAt, '/')]),
      }
    : undefined;
  const hosts = host.value && hostText?.startsWith('Host(') ? [host.value] : [];
  return { text, match, fault, hosts };
}

function hostMatcher(host: string, { syntax, wildcards }: Grammar): [string, string] {
  if (!host.startsWith('*.') || (syntax === 'v3' && wildcards)) return ['Host', host];
  const domain = host.slice(1);
  return [
    'HostRegexp',
    syntax === 'v2' ? `{subdomain:[a-zA-Z0-9-]+}${domain}` : `^[a-zA-Z0-9-]+${quoteRegex(domain)}$`,
  ];
}
