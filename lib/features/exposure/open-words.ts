import { counted } from '@/lib/base/text/sentence';
import type { OpenCount } from './openness';

/** `3 hosts, 1 address`. Empty where there is neither. */
export function describeOpenCount({ hosts, addresses }: OpenCount): string {
  return [hosts && counted(hosts, 'host'), addresses && counted(addresses, 'address', 'addresses')]
    .filter(Boolean)
    .join(', ');
}

export function describeLeftOut(rows: number): string {
  const whose = rows === 1 ? 'its' : 'their';
  return `${counted(rows, 'more rule')} may match, but ${whose} scope or authentication is unknown.`;
}
