import { METHODS } from '@/lib/apis/gateway-api/schemas/matches';
import type { FormField } from '@/lib/editing/design/form';
import { HALF, type FormPart } from '@/lib/editing/design/form-part';

const comparison = (place: FormPart, label: string) =>
  place.choice('type', label, ['RegularExpression'], { absent: 'Exact' });

function valueMatches(match: FormPart, key: string, label: string, name: string): FormField {
  const value = { name: match.freeName(key, name), value: 'true' };
  return match.rows(key, `${label}s`, [{ label: `Add ${label.toLowerCase()}`, value }], (row) => ({
    fields: [
      row.text('name', 'Name', HALF),
      row.text('value', 'Value', HALF),
      comparison(row, 'Comparison'),
    ],
  }));
}

export function httpMatch(match: FormPart): FormField[] {
  const path = match.at('path');
  const types = ['PathPrefix', 'Exact', 'RegularExpression'];
  return [
    path.text('value', 'Path', { ...HALF, placeholder: '/' }),
    path.variant(
      'Path type',
      path.textAt('type') || 'PathPrefix',
      types.map((type) => [
        type,
        [
          ['type', type],
          ['value', path.get('value') ?? '/'],
        ],
      ]),
      { ...HALF, key: 'type' },
    ),
    match.choice('method', 'Method', METHODS, { absent: 'Any' }),
    valueMatches(match, 'headers', 'Header', 'X-Canary'),
    valueMatches(match, 'queryParams', 'Query parameter', 'preview'),
  ];
}

export function grpcMatch(match: FormPart): FormField[] {
  const method = match.at('method');
  return [
    method.text('service', 'gRPC service', { ...HALF, placeholder: 'shop.v1.Cart' }),
    method.text('method', 'Method', { ...HALF, placeholder: 'Any' }),
    comparison(method, 'Comparison'),
    valueMatches(match, 'headers', 'Header', 'X-Canary'),
  ];
}
