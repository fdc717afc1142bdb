export interface LabelSelector {
  matchLabels?: Readonly<Record<string, string>>;
  matchExpressions?: readonly { key: string; operator: string; values?: readonly string[] }[];
}

/** The API server gives every Namespace its name as this label. */
export const NAMESPACE_LABEL = 'kubernetes.io/metadata.name';

export type Labels = Readonly<Record<string, string>>;

export function hasLabels(labels: Labels, wanted: Labels): boolean {
  return Object.entries(wanted).every(([key, value]) => labels[key] === value);
}

/** Every requirement of a selector, as an expression. */
export function termsOf({ matchLabels = {}, matchExpressions = [] }: LabelSelector) {
  const equal = Object.entries(matchLabels).map(([key, value]) => ({
    key,
    operator: 'In',
    values: [value],
  }));
  return [...equal, ...matchExpressions];
}

/** An empty selector selects everything. An unknown operator selects nothing. */
export function selects(selector: LabelSelector, labels: Labels): boolean {
  return (
    hasLabels(labels, selector.matchLabels ?? {}) &&
    (selector.matchExpressions ?? []).every(({ key, operator, values = [] }) => {
      const value = Object.hasOwn(labels, key) ? labels[key] : undefined;
      const listed = value !== undefined && values.includes(value);
      if (operator === 'In') return listed;
      if (operator === 'NotIn') return !listed;
      if (operator === 'Exists') return value !== undefined;
      return operator === 'DoesNotExist' && value === undefined;
    })
  );
}

/** As kubectl writes it: `tier=public, env in (prod, staging)`. */
export function describeSelector({
  matchLabels = {},
  matchExpressions = [],
}: LabelSelector): string {
  return [
    ...Object.entries(matchLabels).map(([key, value]) => `${key}=${value}`),
    ...matchExpressions.map(({ key, operator, values = [] }) => {
      if (operator === 'Exists') return key;
      if (operator === 'DoesNotExist') return `!${key}`;
      return `${key} ${operator.toLowerCase()} (${values.join(', ')})`;
    }),
  ].join(', ');
}

/** The reverse of `describeSelector`, for selectors in a controller's arguments. */
export function parseSelector(text: string): LabelSelector {
  const terms = text.match(/(?:\([^)]*\)|[^,])+/g) ?? [];
  const matchExpressions = terms.map((term) => {
    const [, not, key = '', relation = '', operand = ''] =
      /^\s*(!?)\s*([\w./-]*)\s*(!=|==?|\b(?:notin|in)\b)?\s*\(?([^)]*)/.exec(term) ?? [];
    if (!relation) return { key, operator: not ? 'DoesNotExist' : 'Exists' };
    const values = operand.split(',').map((value) => value.trim());
    return { key, operator: ['!=', 'notin'].includes(relation) ? 'NotIn' : 'In', values };
  });
  return { matchExpressions };
}
