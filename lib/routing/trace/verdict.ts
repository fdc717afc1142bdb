import { capitalized, firstClause } from '@/lib/base/text/sentence';
import type { Finding } from './finding';
import type { Result } from './outcome';

/** The result in one sentence: for a failure its first cause, otherwise how it ends. */
export function verdictOf({ outcome, status }: Result, ending: string, cause?: Finding): string {
  const why = cause ? firstClause(cause.message) : ending;
  switch (outcome) {
    case 'forward':
      return capitalized(ending);
    case 'redirect':
      return `${status} from the gateway: ${ending}${cause && cause.severity !== 'info' ? ` But ${why}` : ''}`;
    case 'respond':
      return `${status} from the gateway: ${why}`;
    case 'unreachable':
      return `The connection fails: ${why}`;
    case 'unknown':
      return cause?.severity === 'error'
        ? `The result is unknown, but ${why}`
        : `The result is unknown: ${ending}`;
  }
}
