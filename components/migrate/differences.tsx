import { TraceLink } from '@/components/trace/trace-link';
import { Badge, Button, StateIcon } from '@/components/ui';
import type { RequestChange } from '@/lib/analysis/impact/change';
import { counted } from '@/lib/base/text/sentence';
import type { Detail } from '@/lib/features/migrate/view';

/** What an object loses, then the requests that would fare differently. */
export function Differences({ detail: { findings, samples, changes } }: { detail: Detail }) {
  if (!findings.length && !samples.length) return null;
  return (
    <section
      aria-label="Differences"
      tabIndex={0}
      className="max-h-2/5 shrink-0 divide-y overflow-y-auto rounded-lg border"
    >
      {findings.length > 0 && (
        <ul aria-label="Losses" className="divide-y">
          {findings.map(({ severity, message }, index) => (
            <li key={index} className="flex gap-2 px-3 py-1.5 wrap-anywhere">
              <StateIcon state={severity} className="mt-0.75" />
              {message}
            </li>
          ))}
        </ul>
      )}
      {samples.length > 0 && (
        <ul aria-label="Requests that change" className="divide-y">
          {samples.map((change, index) => (
            <Sample key={index} change={change} />
          ))}
          {changes > samples.length && (
            <li className="px-3 py-1.5 text-muted">
              And {counted(changes - samples.length, 'more change')}. The command lists all.
            </li>
          )}
        </ul>
      )}
    </section>
  );
}

function Sample({ change: { request, sentence } }: { change: RequestChange }) {
  const headers = Object.entries(request.headers ?? {}).map(([name, value]) => `${name}: ${value}`);
  return (
    <li className="flex items-center gap-2 py-1.5 pr-1.5 pl-3">
      <div className="min-w-0 grow wrap-anywhere">
        <p className="flex flex-wrap items-center gap-x-2 font-mono text-xs">
          <Badge>{request.method ?? 'GET'}</Badge>
          {request.url}
          <span className="text-muted">{headers.join(', ')}</span>
        </p>
        <p className="mt-0.5 text-muted">{sentence}</p>
      </div>
      <Button asChild size="sm" variant="ghost">
        <TraceLink request={request}>Trace today</TraceLink>
      </Button>
    </li>
  );
}
