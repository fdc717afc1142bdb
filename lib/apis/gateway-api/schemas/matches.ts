import { z } from 'zod';
import { rule, uniqueNames } from '@/lib/objects/schemas/rules';
import { sized } from '@/lib/objects/schemas/values';

export const METHODS = [
  'GET',
  'HEAD',
  'POST',
  'PUT',
  'DELETE',
  'CONNECT',
  'OPTIONS',
  'TRACE',
  'PATCH',
] as const;

export const headerName = sized(1, 256).regex(
  /^[A-Za-z0-9!#$%&'*+\-.^_\x60|~]+$/,
  'must be an HTTP token, without spaces, colons, slashes or brackets',
);

const comparison = z.enum(['Exact', 'RegularExpression']).optional();

function valueMatches(maxLength: number) {
  return z
    .array(z.strictObject({ type: comparison, name: headerName, value: sized(1, maxLength) }))
    .max(16)
    .check(uniqueNames);
}

/** Why a literal path is refused by both Gateway API and Ingress, if it is. */
export function literalPathFault(path: string): string | undefined {
  if (!path.startsWith('/')) return `The path "${path}" must start with "/".`;
  const part = /\/\/|\/\.\.?\/|%2f/i.exec(path)?.[0];
  if (part) return `The path "${path}" must not contain "${part}".`;
  const end = /\/\.\.?$/.exec(path)?.[0];
  return end && `The path "${path}" must not end with "${end}".`;
}

const OUTSIDE_PATHS = /[^-A-Za-z0-9/._~!$&'()*+,;=:@%]|%(?![0-9a-fA-F]{2})/u;

const pathMatch = z
  .strictObject({
    type: z.enum(['PathPrefix', 'Exact', 'RegularExpression']),
    value: sized(0, 1024),
  })
  .partial()
  .check(
    rule(({ type = 'PathPrefix', value = '/' }, report) => {
      if (type === 'RegularExpression') return;
      const fault = literalPathFault(value);
      if (fault) return report(fault, 'value');
      const character = OUTSIDE_PATHS.exec(value)?.[0];
      if (!character) return;
      const advice =
        character === '?'
          ? 'Match a query with queryParams.'
          : 'Percent-encode it, or use type RegularExpression.';
      report(`A path of type ${type} can't contain "${character}". ${advice}`, 'value');
    }),
  );

export const httpMatch = z
  .strictObject({
    path: pathMatch,
    method: z.enum(METHODS),
    headers: valueMatches(4096),
    queryParams: valueMatches(1024),
  })
  .partial();

const methodMatch = z
  .strictObject({ type: comparison, service: sized(0, 1024), method: sized(0, 1024) })
  .partial()
  .check(
    rule(({ type = 'Exact', service, method }, report) => {
      if (service === undefined && method === undefined) {
        report('A method match needs a service, a method or both.');
      }
      if (type !== 'Exact') return;
      if (service !== undefined && !/^\.?[a-z_]\w*(\.[a-z_]\w*)*$/i.test(service)) {
        report(`"${service}" is not a gRPC service name, such as shop.v1.Cart.`, 'service');
      }
      if (method !== undefined && !/^[a-z_]\w*$/i.test(method)) {
        report(`"${method}" is not a gRPC method name, such as AddItem.`, 'method');
      }
    }),
  );

export const grpcMatch = z
  .strictObject({ method: methodMatch, headers: valueMatches(4096) })
  .partial();

export type HttpMatch = z.infer<typeof httpMatch>;
export type GrpcMatch = z.infer<typeof grpcMatch>;
