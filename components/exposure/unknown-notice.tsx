import { Button, Notice } from '@/components/ui';
import { describeLeftOut } from '@/lib/features/exposure/open-words';
import { withUnknown } from '@/lib/features/exposure/with-unknown';
import { setFilter, useFilter } from './use-filter';

export function UnknownNotice({ rows }: { rows: number }) {
  const { filter } = useFilter();
  const include = (
    <Button size="sm" onClick={() => setFilter(withUnknown(filter))}>
      Include unknown
    </Button>
  );
  return (
    <Notice banner state="unknown" actions={include}>
      {describeLeftOut(rows)}
    </Notice>
  );
}
