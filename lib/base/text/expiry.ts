import { counted } from './sentence';

const DAY_MS = 86_400_000;

/** cert-manager and ACME clients renew earlier than this, so less means that renewal fails. */
const SOON_DAYS = 14;

export interface Expiry {
  state: 'ok' | 'warning' | 'error';
  /** `expires in 40 days`, `expired 2 days ago`. */
  words: string;
  /** `40d left`, `expired`. */
  short: string;
}

export function expiryOf(notAfter: string, now: number): Expiry {
  const left = Date.parse(notAfter) - now;
  const days = Math.floor(Math.abs(left) / DAY_MS);
  const [count, unit] = days >= 730 ? [Math.floor(days / 365), 'year'] : [days, 'day'];
  const span = days ? counted(count, unit) : 'less than a day';
  if (left < 0) return { state: 'error', words: `expired ${span} ago`, short: 'expired' };
  return {
    state: days < SOON_DAYS ? 'warning' : 'ok',
    words: `expires in ${span}`,
    short: `${count}${unit.charAt(0)} left`,
  };
}
