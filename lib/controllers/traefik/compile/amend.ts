import { parseField } from '@/lib/base/field';
import type { Cluster } from '@/lib/model/cluster';
import type { Remedy } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import type { Condition, Match } from '@/lib/model/match';
import { inside } from '@/lib/model/origin';
import { appending, removing, setting } from '@/lib/model/remedy';
import type { Rule } from '@/lib/model/rule';
import { label } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { replaceCondition } from '../rule/rewrite';
import { listAt, optionAt } from '../static/options';
import { annotationsOn, routerAnnotation } from './annotations';
import { grammarOf } from './ingress-route';
import { installationAt } from './installation';

// Edits of the Ingress or IngressRoute behind a rule. Each gives none for another controller's rule.

function routeOf(cluster: Cluster, rule: Rule) {
  const installation = installationAt(cluster, rule.door);
  const route = cluster.any(rule.route);
  if (!installation || !route) return undefined;
  if (isKind(route, 'Ingress'))
    return { installation, annotations: annotationsOn(route, installation.version) };
  return isKind(route, 'IngressRoute') || isKind(route, 'IngressRouteTCP')
    ? { installation, route }
    : undefined;
}

/** Puts another match in place of one condition in the text of an IngressRoute's rule. */
export function changingCondition(
  cluster: Cluster,
  rule: Rule,
  old: Condition,
  replacement: Match,
  title: string,
): Remedy[] {
  const found = routeOf(cluster, rule);
  const spec = found?.route?.body.spec.routes[Number(parseField(rule.origin.field).at(-1))];
  if (!found || !spec) return [];
  const text = replaceCondition(
    spec.match,
    old,
    replacement,
    grammarOf(found.installation, rule.layer, spec.syntax),
  );
  return text ? [setting(title, inside(rule.origin, 'match'), text)] : [];
}

/** Gives a rule the priority that just beats another's. On an Ingress it holds for all its paths. */
export function outranking(cluster: Cluster, rule: Rule, rival: Rule): Remedy[] {
  const found = routeOf(cluster, rule);
  const value = (rival.priority?.value ?? 0) + 1 || 1;
  if (!found || !Number.isSafeInteger(value)) return [];
  const title = `Give ${label(rule.route)} priority ${value}`;
  if (found.route) return [setting(title, inside(rule.origin, 'priority'), value)];
  const at =
    optionAt(found.annotations, 'router.priority')?.origin ??
    routerAnnotation(rule.route, 'priority');
  return [setting(title, at, String(value))];
}

/** Puts a rule's route on one more entry point. */
export function addingEntryPoint(cluster: Cluster, rule: Rule, { name, door }: Listener): Remedy[] {
  const found = door === rule.door ? routeOf(cluster, rule) : undefined;
  if (!found) return [];
  const title = `Serve ${label(rule.route)} on entry point ${name} too`;
  const defaults = found.installation.entryPoints
    .filter((one) => one.isDefault && one.ports.length)
    .map((one) => one.name);
  if (found.route) {
    const at = { object: rule.route, field: 'spec.entryPoints' };
    return [
      found.route.body.spec.entryPoints?.length
        ? appending(title, at, name)
        : setting(title, at, [...defaults, name]),
    ];
  }
  const named = listAt(found.annotations, 'router.entrypoints');
  const names = named.length ? named.map(({ value }) => value) : defaults;
  return [
    setting(
      title,
      named[0]?.origin ?? routerAnnotation(rule.route, 'entrypoints'),
      [...names, name].join(','),
    ),
  ];
}

/** A router takes either TLS or plain connections. This makes it take the other kind. */
export function switchingTls(cluster: Cluster, rule: Rule, on: boolean): Remedy[] {
  const found = routeOf(cluster, rule);
  if (!found) return [];
  const title = `Turn TLS ${on ? 'on' : 'off'} for ${label(rule.route)}`;
  if (found.route) {
    const at = { object: rule.route, field: 'spec.tls' };
    return on === Boolean(found.route.body.spec.tls)
      ? []
      : [on ? setting(title, at, {}) : removing(title, at)];
  }
  const at = optionAt(found.annotations, 'router.tls')?.origin;
  if (on) return [setting(title, at ?? routerAnnotation(rule.route, 'tls'), 'true')];
  return at ? [removing(title, at)] : [];
}
