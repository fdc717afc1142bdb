import { at, type Site, type WantedPath, written } from '@/lib/editing/amender';
import type { Remedy } from '@/lib/model/fault';
import type { Condition, Match, Test } from '@/lib/model/match';
import { setting } from '@/lib/model/remedy';
import { changingCondition } from '../compile/amend';
import { isTraefik2 } from '../compile/installation';

export const isVersion2 = ({ model, rule }: Site) => isTraefik2(model, rule.door);

export const exactly = (old: Condition, value: string): Condition => ({
  ...old,
  test: { kind: 'exact', value },
});

export const either = (old: Condition, other: Condition): Match => ({
  type: 'any',
  of: [old, other],
});

/** PathPrefix compares text, not segments, and is what people write. */
export function withPath(old: Condition, { kind, value }: WantedPath): Condition {
  const test: Test =
    kind === 'regex'
      ? { kind, value, anchor: 'both', flavour: 're2' }
      : { kind: kind === 'exact' ? kind : 'prefix', value };
  return { ...old, test };
}

export function rewording(
  { model, rule }: Site,
  title: string,
  old: Condition,
  replacement: Match,
): Remedy[] {
  return changingCondition(model.cluster, rule, old, replacement, title);
}

/** `Host(a) && Host(b)` becomes `(Host(a) || Host(b))`. */
export function takeEitherHost(site: Site): Remedy[] {
  const field = `${site.rule.origin.field}.match`;
  const text = written(site, field);
  if (typeof text !== 'string') return [];
  const mended = text.replace(
    /Host\([^)]*\)(\s*&&\s*Host\([^)]*\))+/,
    (hosts) => `(${hosts.replaceAll('&&', '||')})`,
  );
  return [setting('Join the hosts with ||', at(site, field), mended)];
}
