import type { HttpFilter } from '@/lib/apis/gateway-api/schemas/filters';
import type { GrpcMatch, HttpMatch } from '@/lib/apis/gateway-api/schemas/matches';
import { maskHeaderValue } from '@/lib/base/credentials';

type ValueMatch = NonNullable<HttpMatch['headers']>[number];

const compared = (sign: string) => (each: ValueMatch) =>
  `${each.name}${each.type === 'RegularExpression' ? ' ~ ' : sign}${maskHeaderValue(each.name, each.value)}`;

const PATH_SIGNS = { PathPrefix: '', Exact: '= ', RegularExpression: '~ ' };

export function matchInWords(match: HttpMatch | GrpcMatch): string {
  const { method, headers = [] } = match;
  const { path, queryParams = [] } = 'path' in match || 'queryParams' in match ? match : {};
  const words = [
    typeof method === 'object' ? `${method.service ?? '*'}/${method.method ?? '*'}` : method,
    path && `${PATH_SIGNS[path.type ?? 'PathPrefix']}${path.value ?? '/'}`,
    ...headers.map(compared(': ')),
    ...queryParams.map((each) => `?${compared('=')(each)}`),
  ];
  return words.filter(Boolean).join(' ') || 'Every request';
}

export function filterInWords(filter: HttpFilter): string {
  switch (filter.type) {
    case 'URLRewrite':
      return `Rewrite ${destination(filter.urlRewrite)}`;
    case 'RequestRedirect':
      return `Redirect ${destination(filter.requestRedirect)}`;
    case 'RequestHeaderModifier':
      return 'Request headers';
    case 'ResponseHeaderModifier':
      return 'Response headers';
    case 'RequestMirror':
      return `Mirror to ${filter.requestMirror?.backendRef.name ?? 'nothing'}`;
    case 'ExtensionRef':
      return filter.extensionRef?.name ?? 'Extension';
    case 'CORS':
      return 'CORS';
    case 'ExternalAuth':
      return 'External authentication';
  }
}

function destination({ scheme, hostname, path }: HttpFilter['requestRedirect'] = {}): string {
  const to = [scheme, hostname, path?.replaceFullPath ?? path?.replacePrefixMatch].filter(Boolean);
  return to.length ? `to ${to.join(' ')}` : '';
}
