'use client';

import { ListChecks } from 'lucide-react';
import { CopyButton } from '@/components/ui';
import type { TraceRequest } from '@/lib/model/request';
import type { Trace } from '@/lib/routing/trace/result';

/** Copies an entry for `routescope test` that holds the request to this result. */
export function CopyAsTest({ request, trace }: { request: TraceRequest; trace: Trace }) {
  async function entry() {
    // The YAML writer is loaded only for those who ask.
    const { testEntriesOf, testFor } = await import('@/lib/features/expectations/test-for');
    return testEntriesOf([testFor(request, trace)]);
  }
  return <CopyButton icon={ListChecks} label="Copy as test" text={entry} />;
}
