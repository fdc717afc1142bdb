import { Footprints, Globe, type LucideIcon } from 'lucide-react';
import { useRouter } from 'next/navigation';
import type { ReactNode } from 'react';
import { useApi, useHref, usePanel, useSource, withParams } from '@/components/hooks';
import { useOpenTrace } from '@/components/trace/use-trace-request';
import { KindIcon } from '@/components/ui';
import type { ProblemSeverity } from '@/lib/analysis/findings/on-parts';
import type { Found } from '@/lib/features/search/search';
import type { TraceRequest } from '@/lib/model/request';
import { parseId, qualifiedName } from '@/lib/objects/snapshot/id';
import { traceLink } from '@/lib/routing/request/link';
import { typedRequest } from '@/lib/routing/request/typed-request';
import { SCREENS } from './screens';
import { useScreenPath } from './use-screen-path';

interface Suggestion {
  key: string;
  icon: ReactNode;
  title: string;
  detail?: string;
  severity?: ProblemSeverity;
  go: () => void;
}

const shape = (Icon: LucideIcon) => <Icon aria-hidden className="size-3.5 shrink-0 text-subtle" />;

/** What the search box offers for a text, in groups. */
export function useSuggestions(typed: string) {
  const text = typed.trim();
  const { suggestedRequests } = useSource();
  const router = useRouter();
  const href = useHref();
  const pathTo = useScreenPath();
  const panel = usePanel();
  const openTrace = useOpenTrace();
  const { request, error, certain } = typedRequest(text);
  const searching = text !== '' && !certain;
  const query = useApi<Found>('search', { text: text.slice(0, 500) }, { enabled: searching });
  const found = searching ? query.data : undefined;
  // The answer on show may be for an earlier text, and Enter must not open what no longer fits.
  const words = text.toLowerCase().split(/\s+/);
  const fits = (name: string) => words.every((word) => name.toLowerCase().includes(word));

  const link = (path: string) => ({ key: path, go: () => router.push(href(path)) });
  const trace = (one: TraceRequest, detail?: string): Suggestion => ({
    key: traceLink(one),
    go: () => openTrace(one),
    icon: shape(Footprints),
    title: `${one.method ?? 'GET'} ${one.url}`,
    detail,
  });
  const tracing = {
    name: 'Trace',
    items: request
      ? [trace(request)]
      : text
        ? []
        : suggestedRequests.map((one) => trace(one, one.title)),
  };
  const screens = SCREENS.filter(({ name }) =>
    name.toLowerCase().startsWith(text.toLowerCase()),
  ).map(({ path, name, icon, purpose }): Suggestion => ({
    ...link(pathTo(path)),
    icon: shape(icon),
    title: name,
    detail: purpose,
  }));
  const hosts = (found?.hosts ?? []).filter(fits).map((host): Suggestion => ({
    ...link(`/${withParams('', { q: host })}`),
    icon: shape(Globe),
    title: host,
    detail: 'Show its rules',
  }));
  const objects = (found?.objects ?? []).filter(fits).map((id): Suggestion => {
    const { kind } = parseId(id);
    return {
      key: id,
      icon: <KindIcon kind={kind} />,
      title: qualifiedName(id),
      detail: kind,
      severity: found?.severities[id],
      go: () => panel.open(id),
    };
  });
  const groups = [
    { name: 'Go to', items: screens },
    { name: 'Hosts', items: hosts },
    { name: 'Objects', items: objects },
    tracing,
  ].filter(({ items }) => items.length);

  function note() {
    if (certain) return error;
    if (searching && query.error) return query.error.message;
    if (found?.more)
      return `${found.more.toLocaleString('en')} more match. Add a namespace or a kind to narrow them down.`;
    return found && !groups.length
      ? 'No object or host has this name. To trace a request, type its URL.'
      : undefined;
  }
  return { groups, note: note(), busy: searching && (query.isPending || query.isPlaceholderData) };
}
