import { ALWAYS, type Condition, type Match, NEVER } from '@/lib/model/match';
import type { Truth } from '@/lib/routing/match/holds';

/** What is left of a match once some conditions are settled: ALWAYS, NEVER, or the open part. */
export function narrowed(match: Match, settle: (condition: Condition) => Truth): Match {
  switch (match.type) {
    case 'condition': {
      const truth = settle(match);
      return truth === undefined ? match : truth ? ALWAYS : NEVER;
    }
    case 'not': {
      const of = narrowed(match.of, settle);
      if (of === ALWAYS || of === NEVER) return of === ALWAYS ? NEVER : ALWAYS;
      return of === match.of ? match : { type: 'not', of };
    }
    case 'all':
    case 'any': {
      const [neutral, decisive] = match.type === 'all' ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
      const of: Match[] = [];
      for (const part of match.of) {
        const rest = narrowed(part, settle);
        if (rest === decisive) return decisive;
        if (rest !== neutral) of.push(rest);
      }
      if (of.length < 2) return of[0] ?? neutral;
      const isSame = of.length === match.of.length && of.every((part, n) => part === match.of[n]);
      return isSame ? match : { type: match.type, of };
    }
  }
}
