import { isCredential, MASK } from '@/lib/base/credentials';
import { listed } from '@/lib/base/text/sentence';
import type { TraceRequest } from '@/lib/model/request';
import { percentDecoded } from './request';
import { holdsCredential, replaceCredentials, withoutUserinfo } from './url-credentials';

/** A part of a request that its link leaves out: `header:NAME`, `cookie:NAME`, `parameter:NAME`, or one of WHOLE_PARTS. */
export type Omission = string;

export interface Abridged {
  request: TraceRequest;
  omitted: Omission[];
}

const MAX_NAMED_HEADERS = 8;

const WHOLE_PARTS = new Map([
  ['userinfo', 'the user and password in the URL'],
  ['headers', 'the headers'],
  ['query', 'the query'],
  ['path', 'the path'],
]);

/** Addresses end up in histories, logs and chats. A cookie that only picks a variant stays. */
export function withoutCredentials({ url, headers = {}, ...rest }: TraceRequest): Abridged {
  const omitted: Omission[] = withoutUserinfo(url) === url ? [] : ['userinfo'];
  const open = replaceCredentials(withoutUserinfo(url), (name) => {
    omitted.push(`parameter:${name}`);
    return undefined;
  });
  const kept = Object.entries(headers).flatMap(([name, value]) => {
    if (!holdsCredential(name, value)) return [[name, value]];
    const cookies = name.toLowerCase() === 'cookie' ? value.split(/;\s*/).filter(Boolean) : [];
    if (!cookies.length || !cookies.every((cookie) => cookie.includes('='))) {
      omitted.push(`header:${name}`);
      return [];
    }
    const secret = cookies.filter((cookie) => isCredential(name, cookie));
    omitted.push(...secret.map((cookie) => `cookie:${cookie.split('=', 1)}`));
    const harmless = cookies.filter((cookie) => !secret.includes(cookie));
    return harmless.length ? [[name, harmless.join('; ')]] : [];
  });
  return { request: { url: open, headers: Object.fromEntries(kept), ...rest }, omitted };
}

/** Ever shorter forms of a request: without its longest headers, then its query, then its path. */
export function* shorterForms({ request, omitted }: Abridged): Generator<Abridged> {
  const longestFirst = Object.entries(request.headers ?? {}).sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const [, site = '', path = '', query = ''] =
    /^((?:[^/]*\/\/)?[^/?#]*)([^?#]*)(.*)$/s.exec(request.url) ?? [];
  const urls: [string, Omission[]][] = [
    [request.url, []],
    [site + path, query ? ['query'] : []],
    [site, query ? ['query', 'path'] : ['path']],
  ];
  for (const [url, parts] of urls) {
    for (let count = 0; count <= Math.min(longestFirst.length, MAX_NAMED_HEADERS); count++) {
      const dropped = longestFirst.slice(0, count).map(([name]) => name);
      const kept = Object.entries(request.headers ?? {}).filter(([one]) => !dropped.includes(one));
      yield {
        request: { ...request, url, headers: Object.fromEntries(kept) },
        omitted: [...omitted, ...parts, ...dropped.map((name) => `header:${name}`)],
      };
    }
    const named = omitted.filter(
      (one) => one === 'userinfo' || (one.startsWith('parameter:') && !parts.length),
    );
    yield { request: { ...request, url, headers: {} }, omitted: [...named, ...parts, 'headers'] };
  }
}

/** "the cookie sid and the parameter access_token". Empty if it knows none of them. */
export function describeOmissions(omitted: readonly Omission[]): string {
  return listed(
    omitted.flatMap((one) => {
      const [, kind, name] = /^(header|cookie|parameter):(\S{1,100})$/.exec(one) ?? [];
      return kind ? `the ${kind} ${name}` : (WHOLE_PARTS.get(one) ?? []);
    }),
  );
}

/** A sample request comes with a mask where its rule asks for a credential. */
export function hasMask({ url, headers = {} }: TraceRequest): boolean {
  return [percentDecoded(url), ...Object.values(headers)].some((text) => text.includes(MASK));
}
