import { groupBy, unique } from '@/lib/base/collections/group';
import { type Backend, isReached } from '@/lib/model/backend';
import { type Fault, isUndecided } from '@/lib/model/fault';
import { mirrorsOf, type Rule } from '@/lib/model/rule';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import { edgeBetween, type GraphEdge, nodeId } from './graph';

/** From each listener that these rules are on, or want to be on, to the node that stands for them. */
export function attachments(target: string, rules: readonly Rule[]): GraphEdge[] {
  return [...groupBy(rules, (rule) => rule.listener ?? rule.door)].map(([listener, own]) => {
    const source = nodeId('listener', listener);
    const fault = own.every((rule) => rule.fault) ? own[0]?.fault : undefined;
    return fault && !isUndecided(fault)
      ? refused(source, target, fault)
      : edgeBetween(source, target, 'link');
  });
}

/** From a route to its backends and mirrors. A broken reference has an edge of its own. */
export function forwards(source: string, rules: readonly Rule[]): GraphEdge[] {
  const backends = rules.flatMap((rule) => rule.backends);
  const mirrors = rules.flatMap(mirrorsOf);
  const to = (backend: Backend) => nodeId('backend', backend.target);
  const links = [...groupBy(backends.filter(isReached), to)].map(([target, own]) => {
    const shares = own.map((backend) => backend.share * 100);
    const label = [percentages(shares), broughtBy(own, rules[0]?.route)].filter(Boolean).join(' ');
    return { ...edgeBetween(source, target, 'link'), label: label || undefined };
  });
  const copies = mirrors.filter((mirror) => isReached(mirror.backend));
  const mirrored = [...groupBy(copies, (mirror) => to(mirror.backend))].map(([target, own]) => {
    const label = `mirror ${percentages(own.map((mirror) => mirror.percent)) ?? ''}`.trim();
    return { ...edgeBetween(source, target, 'mirror'), label };
  });
  const broken = [...backends, ...mirrors.map((mirror) => mirror.backend)].flatMap((backend) =>
    backend.fault && !isReached(backend) ? refused(source, to(backend), backend.fault) : [],
  );
  return [...links, ...mirrored, ...broken];
}

/** An object that adds a backend to another's route, as a canary does, has no node of its own. */
function broughtBy(backends: readonly Backend[], route: Id | undefined): string | undefined {
  const other = backends.find(({ origin }) => origin.object !== route);
  return other && `via ${parseId(other.origin.object).name}`;
}

function refused(source: string, target: string, { code, message }: Fault): GraphEdge {
  const label = code.replace(/^(backend|route|service)-/, '').replaceAll('-', ' ');
  return { ...edgeBetween(source, target, 'refused'), label, reason: message };
}

function percentages(percents: readonly number[]): string | undefined {
  const sorted = unique(percents).sort((a, b) => a - b);
  if (sorted[0] === 100) return undefined;
  const ends = unique([sorted[0] ?? 0, sorted.at(-1) ?? 0]);
  return `${ends.map((percent) => Number(percent.toPrecision(3))).join('–')}%`;
}
