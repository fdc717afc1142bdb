import { useApi } from '@/components/hooks';
import { Hops } from '@/components/trace/hops';
import { Dialog, ErrorState, LoadingState, Tab, TabList, TabPanel, Tabs } from '@/components/ui';
import { detailsOf, requestLine } from '@/lib/analysis/impact/wording';
import type { TracedChange } from '@/lib/analysis/results/impact-traces';
import type { ShownChange } from './change-list';

interface Props {
  /** The draft and what lies under it. */
  input: object;
  change: ShownChange;
  onClose: () => void;
}

export function TracesDialog({ input, change: { request, sentence }, onClose }: Props) {
  const { data, error } = useApi<TracedChange>('impact/traces', { ...input, request });
  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={[requestLine(request), ...detailsOf(request)].join(' · ')}
      description={sentence}
      className="w-4xl wrap-anywhere"
    >
      {error && <ErrorState error={error} />}
      {!error && !data && <LoadingState />}
      {!error && data && <Sides {...data} />}
    </Dialog>
  );
}

function Sides({ before, after }: TracedChange) {
  const sides = [
    { id: 'before', title: 'Before', trace: before },
    { id: 'after', title: 'With the draft', trace: after },
  ];
  return (
    <Tabs defaultValue="after" className="space-y-3">
      <div className="grid grid-cols-2 gap-3">
        {sides.map(({ id, title, trace }) => (
          <div
            key={id}
            role="group"
            aria-label={title}
            className="rounded-lg border bg-sunken px-3 py-2"
          >
            <p className="text-xs text-muted">{title}</p>
            <p className="font-medium">{trace.verdict}</p>
          </div>
        ))}
      </div>
      <TabList aria-label="Whose hops to show" className="px-0">
        {sides.map(({ id, title }) => (
          <Tab key={id} value={id}>
            {title}
          </Tab>
        ))}
      </TabList>
      {sides.map(({ id, trace: { steps, drafts } }) => (
        <TabPanel key={id} value={id}>
          <Hops steps={steps} drafts={drafts} />
        </TabPanel>
      ))}
    </Tabs>
  );
}
