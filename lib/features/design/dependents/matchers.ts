import { type Expression, parseRule } from '@/lib/controllers/traefik/rule/parse';
import { RuleError } from '@/lib/controllers/traefik/rule/tokens';

/** What a Traefik rule asks for with one matcher. Nothing, while the rule is half typed. */
export function valuesAskedFor(matcher: string, rule: string): string[] {
  const valuesIn = (expression: Expression): string[] => {
    if (expression.type === 'not') return [];
    if (expression.type !== 'call') return expression.of.flatMap(valuesIn);
    return expression.name === matcher ? expression.values.filter(Boolean) : [];
  };
  try {
    return valuesIn(parseRule(rule));
  } catch (error) {
    if (error instanceof RuleError) return [];
    throw error;
  }
}
