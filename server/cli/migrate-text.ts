import type { RequestChange } from '@/lib/analysis/impact/change';
import { counted } from '@/lib/base/text/sentence';
import type { Migration } from '@/lib/features/migrate/migration';
import type { Finding } from '@/lib/routing/trace/finding';
import { colours, paragraph, safe } from './terminal';

const MAX_SHOWN = 50;
const PAINT = { error: colours.red, warning: colours.yellow, info: colours.dim };

/** What a migration loses, changes and replaces. */
export function migrationText({
  selected,
  documents,
  replaces,
  partial,
  lost,
  changes,
  tried,
}: Migration): string[] {
  if (!selected.length)
    return ['There is no Ingress, IngressRoute, OpenShift Route or old spelling to migrate.'];
  const verdict = changes.length
    ? `${counted(changes.length, 'class', 'classes')} of them would fare differently`
    : 'all keep their result';
  const proof = tried
    ? `Followed ${counted(tried, 'request')} before and after: ${verdict}.`
    : 'No request was compared.';
  return [
    ...section('Lost', lost, lossText),
    ...section('Changes', changes, changeText),
    ...section('Delete after the cut-over', replaces, (id) => [`  ${safe(id)}`]),
    ...section('Keep, since only some of their rules are migrated', partial, (id) => [
      `  ${safe(id)}`,
    ]),
    '',
    `Wrote ${counted(documents.length, 'object')} in place of ${replaces.length}. ${proof}`,
  ];
}

function section<Item>(
  title: string,
  items: readonly Item[],
  linesOf: (item: Item) => string[],
): string[] {
  if (!items.length) return [];
  const more =
    items.length > MAX_SHOWN
      ? [`  and ${items.length - MAX_SHOWN} more; -o json has them all`]
      : [];
  return ['', colours.bold(title), ...items.slice(0, MAX_SHOWN).flatMap(linesOf), ...more];
}

function lossText({ severity, object, source, message }: Finding): string[] {
  const place = source ? colours.dim(`  ${safe(source.file)}:${source.line}`) : '';
  return [`  ${PAINT[severity](severity)}  ${safe(object)}${place}`, ...paragraph(message, 4)];
}

function changeText({ request, sentence }: RequestChange): string[] {
  const headers = Object.entries(request.headers ?? {}).map(
    ([name, value]) => `  ${name}: ${value}`,
  );
  return [
    `  ${safe(`${request.method ?? 'GET'} ${request.url}${headers.join('')}`)}`,
    ...paragraph(sentence, 4),
  ];
}
