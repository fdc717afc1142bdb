import { Notice } from '@/components/ui';
import { MASK } from '@/lib/base/credentials';
import type { TraceRequest } from '@/lib/model/request';
import { abridged } from '@/lib/routing/request/link';
import { describeOmissions, hasMask, type Omission } from '@/lib/routing/request/omissions';

/** Says where the traced request is not the one that was meant, or its link would not be. */
export function LeftOut({ request, lacks }: { request: TraceRequest; lacks: readonly Omission[] }) {
  const missing = describeOmissions(lacks);
  if (missing) {
    return (
      <Notice state="warning" title={`This link leaves out ${missing}.`} className="-mt-3">
        A link holds no credentials and nothing very long, so the real request may go elsewhere. Add
        what is missing above, and trace again.
      </Notice>
    );
  }
  if (hasMask(request)) {
    return (
      <Notice state="warning" title="This request has a masked credential." className="-mt-3">
        The real request may go elsewhere. Type the value in place of {MASK}, and trace again.
      </Notice>
    );
  }
  const unshared = describeOmissions(abridged(request).omitted);
  return (
    unshared && (
      <p className="-mt-4 text-xs wrap-anywhere text-muted">
        Traced in full. A link to this page leaves out {unshared}.
      </p>
    )
  );
}
