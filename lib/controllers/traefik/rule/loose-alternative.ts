import type { Fault } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import { callsIn, type Expression, parseRule } from './parse';
import { RuleError } from './tokens';

const namesHost = (part: Expression) => callsIn(part).some(({ name }) => /^host/i.test(name));

/** `&&` binds tighter than `||`, which the author of a rule without parentheses has often forgotten. */
export function looseAlternative(text: string, origin: Origin): Fault | undefined {
  const isPlain = text.includes('||') && !/(^|[|&])\s*\(/.test(text);
  const rule = isPlain ? parsed(text) : undefined;
  const slip = rule?.type === 'any' && (withoutHost(text, rule.of) ?? withoutPath(text, rule.of));
  if (!slip) return undefined;
  return {
    code: 'alternative-unbracketed',
    stage: 'rule',
    severity: 'warning',
    origin,
    message: `${label(origin.object)} takes ${slip.takes}, since && binds tighter than ||. Put the alternatives in parentheses.`,
    remedies: () => [setting('Put the alternatives in parentheses', origin, slip.mended)],
  };
}

/** `Host(…) && A || B` */
function withoutHost(text: string, [first, ...others]: Expression[]) {
  const [host, ...rest] = first?.type === 'all' ? first.of : [];
  if (host?.type !== 'call' || !namesHost(host) || [...rest, ...others].some(namesHost))
    return undefined;
  const [loose] = others.flatMap(callsIn);
  const alternatives = text
    .slice(host.end)
    .replace(/^\s*&&/, '')
    .trim();
  return {
    takes: `${text.slice(loose?.start, loose?.end)} on every host`,
    mended: `${text.slice(0, host.end)} && (${alternatives})`,
  };
}

/** `Host(…) || Host(…) && A` */
function withoutPath(text: string, alternatives: Expression[]) {
  const [last, bare] = [alternatives.at(-1), alternatives.slice(0, -1)];
  const [host, ...rest] = last?.type === 'all' ? last.of : [];
  const areHosts = bare.every((one) => one.type === 'call' && namesHost(one));
  if (host?.type !== 'call' || !namesHost(host) || !areHosts || rest.some(namesHost))
    return undefined;
  const [loose] = bare.flatMap(callsIn);
  return {
    takes: `every request for ${text.slice(loose?.start, loose?.end)}`,
    mended: `(${text.slice(0, host.end).trim()})${text.slice(host.end)}`,
  };
}

function parsed(text: string): Expression | undefined {
  try {
    return parseRule(text);
  } catch (error) {
    if (error instanceof RuleError) return undefined;
    throw error;
  }
}
