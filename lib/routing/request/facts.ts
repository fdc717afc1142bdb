import type { Dialect } from '@/lib/model/dialect';
import type { Runtime } from '@/lib/model/runtime';
import type { Facts } from '@/lib/routing/match/holds';
import type { Call } from './request';

/** What conditions see of a call, at a proxy of this dialect. */
export function factsOf(call: Call, dialect: Dialect | undefined, runtime: Runtime): Facts {
  const path = dialect?.normalizePath?.(call.path).matched ?? call.path;
  const only = (value: string | undefined) => (value === undefined ? [] : [value]);
  return {
    runtime,
    valuesFor({ subject, name = '' }) {
      switch (subject) {
        case 'host':
          return [call.host];
        case 'sni':
          return only(call.sni);
        case 'path':
          return [path];
        case 'method':
          return [call.method];
        case 'header':
          return only(
            name.toLowerCase() === 'host' ? call.authority : call.headers.get(name.toLowerCase()),
          );
        case 'query': {
          const values = new URLSearchParams(call.query).getAll(name);
          return dialect?.repeatedValues === 'any' ? values : values.slice(0, 1);
        }
        case 'cookie':
          return only(cookieValue(call.headers.get('cookie') ?? '', name));
        case 'client':
          return only(call.client);
        case 'alpn':
          return call.tls && call.speaksHttp ? ['h2', 'http/1.1'] : [];
      }
    },
  };
}

function cookieValue(header: string, name: string): string | undefined {
  const pair = header.split(/\s*;\s*/).find((cookie) => cookie.startsWith(`${name}=`));
  return pair?.slice(name.length + 1);
}
