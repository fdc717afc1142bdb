import { Footprints } from 'lucide-react';
import { useSource } from '@/components/hooks';
import { AppLink, EmptyState } from '@/components/ui';
import { traceLink } from '@/lib/routing/request/link';
import { Section } from './section';

export function Suggestions() {
  const { suggestedRequests } = useSource();
  if (!suggestedRequests.length) {
    return (
      <EmptyState icon={Footprints} title="Follow a request to its pods">
        Enter a URL, or paste what your browser copies as cURL. The answer is computed from the
        objects, so the host need not be reachable from here.
      </EmptyState>
    );
  }
  return (
    <Section title="Try one of these">
      <ul className="grid grid-cols-[repeat(auto-fill,minmax(19rem,1fr))] gap-2">
        {suggestedRequests.map(({ title, ...request }) => (
          <li key={title}>
            <AppLink
              href={traceLink(request)}
              className="block h-full rounded-lg border px-3 py-2.5 hover:bg-hover"
            >
              <span className="block font-medium">{title}</span>
              <span className="block font-mono text-xs wrap-anywhere text-muted">
                {request.url}
              </span>
            </AppLink>
          </li>
        ))}
      </ul>
    </Section>
  );
}
