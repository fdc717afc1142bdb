import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { useApi, withParams } from '@/components/hooks';
import { AppLink, Badge, ErrorState, IconButton, ObjectLink } from '@/components/ui';
import { capitalized, counted } from '@/lib/base/text/sentence';
import type { Inspection } from '@/lib/features/inspect/inspection';
import { describePage } from '@/lib/features/inspect/page-words';
import { URLS_PER_PAGE } from '@/lib/features/inspect/some';
import type { ReachingUrl, ReachingUrls } from '@/lib/features/inspect/urls';
import { NO_DOOR } from '@/lib/model/front-door';
import type { Id } from '@/lib/objects/snapshot/id';
import { Section } from './section';

export function Urls({ id, urls }: Inspection) {
  return urls && <PagedUrls id={id} first={urls} />;
}

function PagedUrls({ id, first }: { id: Id; first: ReachingUrls }) {
  const [asked, ask] = useState(0);
  const later = useApi<ReachingUrls>('object/urls', { id, from: asked }, { enabled: asked > 0 });
  const page = (asked > 0 && later.data) || first;
  const { items, total, stopped, doors, otherUsers } = page;
  const hasOtherUse = doors.length > 0 || otherUsers > 0;
  const reaching = items.filter((item) => !item.stopped);
  const others = items.filter((item) => item.stopped);
  return (
    <Section
      title="URLs that reach it"
      count={hasOtherUse && total === stopped ? undefined : total - stopped}
    >
      {doors.map((door) => (
        <p key={door} className="text-muted">
          All requests to <ObjectLink id={door} showKind icon={false} className="underline" /> come
          in through it.{' '}
          <AppLink href={`/${withParams('', { door })}`} className="text-accent hover:underline">
            Show them in Exposure
          </AppLink>
        </p>
      ))}
      {otherUsers > 0 && (
        <p>
          {total > stopped ? 'It is also' : 'It is'} in use by {counted(otherUsers, 'object')} for
          logins, error pages or a load balancer’s action. See “Referred to by”.
        </p>
      )}
      {total === stopped && !hasOtherUse && (
        <p className="text-muted">No route that was read leads a request to it.</p>
      )}
      {total > URLS_PER_PAGE && <Pager {...page} go={ask} />}
      {asked > 0 && later.error && <ErrorState error={later.error} onRetry={later.refetch} />}
      <List items={reaching} />
      {others.length > 0 && (
        <h4 className="pt-1 text-xs font-medium text-muted">
          Routed to it, but not arriving: {stopped.toLocaleString('en')}
        </h4>
      )}
      <List items={others} />
    </Section>
  );
}

function Pager({ go, ...page }: ReachingUrls & { go: (from: number) => void }) {
  const { from, items, total } = page;
  return (
    <div className="flex items-center gap-1 text-xs text-muted">
      <span role="status" className="grow tabular-nums">
        {describePage(page)}
      </span>
      <IconButton
        size="sm"
        icon={ChevronLeft}
        label="Previous URLs"
        disabled={from === 0}
        onClick={() => go(Math.max(0, from - URLS_PER_PAGE))}
      />
      <IconButton
        size="sm"
        icon={ChevronRight}
        label="Next URLs"
        disabled={from + items.length >= total}
        onClick={() => go(from + URLS_PER_PAGE)}
      />
    </div>
  );
}

function List({ items }: { items: ReachingUrl[] }) {
  return (
    <ul className="divide-y rounded-lg border empty:hidden">
      {items.map((item, place) => (
        <Url key={place} {...item} />
      ))}
    </ul>
  );
}

function Url({
  url,
  pathType,
  conditions,
  route,
  door,
  how,
  through,
  stopped,
  trace,
}: ReachingUrl) {
  const text = 'min-w-0 font-mono text-xs/5 wrap-anywhere';
  return (
    <li className="px-3 py-1.5">
      <div className="flex items-baseline gap-2">
        {trace ? (
          <AppLink
            href={`${trace}&object=`}
            title="Trace this URL"
            className={`${text} rounded-sm text-accent hover:underline`}
          >
            {url}
          </AppLink>
        ) : (
          <span className={text}>{url}</span>
        )}
        {pathType && pathType !== 'prefix' && <Badge>{pathType}</Badge>}
        {stopped && <Badge className="ml-auto">{stopped}</Badge>}
      </div>
      {conditions && <p className="text-xs wrap-anywhere">Only with {conditions}</p>}
      <p className="flex flex-wrap gap-x-2.5 text-xs text-muted">
        {how.length > 0 && <span className="text-fg">{capitalized(how.join(', '))}</span>}
        {route !== door &&
          [route, ...through].map((id) => <ObjectLink key={id} id={id} showKind icon={false} />)}
        {route !== door && door !== NO_DOOR && (
          <span className="flex min-w-0 gap-1">
            on <ObjectLink id={door} icon={false} />
          </span>
        )}
      </p>
    </li>
  );
}
