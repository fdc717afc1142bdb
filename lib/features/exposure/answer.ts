import { maskText } from '@/lib/base/credentials';
import type { Redirect } from '@/lib/model/filter';
import { describeFilter } from '@/lib/routing/filters/describe';
import type { Way } from '@/lib/routing/walk/way';
import type { RowAnswer } from './row';

export function answerOf({ answer }: Way): RowAnswer | undefined {
  if (!answer) return undefined;
  const said = { status: answer.status, description: describeFilter(answer) };
  if (answer.type === 'respond') return { ...said, service: answer.service };
  return {
    ...said,
    to: answer.type === 'redirect' ? destination(answer) : maskText(answer.location),
  };
}

/** Only the parts that change: `HTTPS`, `www.example.com`, `/new…`. */
function destination({ scheme, hostname, port, path }: Redirect): string {
  const target = path && 'value' in path ? path.value + (path.kind === 'prefix' ? '…' : '') : '';
  const at = port === undefined || port === (scheme === 'http' ? 80 : 443) ? '' : `:${port}`;
  if (hostname) return `${scheme ? `${scheme}://` : ''}${hostname}${at}${target}`;
  return [scheme?.toUpperCase(), at, target].filter(Boolean).join(' ') || 'the same URL';
}
