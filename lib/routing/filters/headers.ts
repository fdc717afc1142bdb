import type { Headers } from '@/lib/model/filter';
import type { Exchange } from './exchange';

export function modifyHeaders(
  { of, set = [], add = [], remove = [] }: Headers,
  exchange: Exchange,
): undefined {
  const headers = of === 'request' ? exchange.headers : exchange.responseHeaders;
  for (const { name, value } of set) {
    if (of === 'request' && name.toLowerCase() === 'host') exchange.authority = value;
    else headers.set(name.toLowerCase(), value);
  }
  for (const { name, value } of add) {
    const earlier = headers.get(name.toLowerCase());
    headers.set(name.toLowerCase(), earlier === undefined ? value : `${earlier},${value}`);
  }
  for (const name of remove) headers.delete(name.toLowerCase());
}

/** Makes a change wait for the response. */
export function changeOnReturn(change: Headers, exchange: Exchange): undefined {
  const changes = [...(exchange.returning?.changes ?? []), change];
  exchange.returning = { changes, before: exchange.responseHeaders };
}

/** Runs a filter, and then the waiting changes over what it left, innermost first. */
export function underReturning<Result>(exchange: Exchange, run: () => Result): Result {
  if (exchange.returning) exchange.responseHeaders = new Map(exchange.returning.before);
  const result = run();
  const { changes = [] } = exchange.returning ?? {};
  if (changes.length) exchange.returning = { changes, before: new Map(exchange.responseHeaders) };
  for (const change of changes.toReversed()) modifyHeaders(change, exchange);
  return result;
}
