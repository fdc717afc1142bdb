import { useSource } from '@/components/hooks';
import { StateMark } from '@/components/ui';
import { groupBy } from '@/lib/base/collections/group';
import type { Inspection } from '@/lib/features/inspect/inspection';
import type { ConditionPair, Verdict } from '@/lib/model/reported-status';
import { label } from '@/lib/objects/snapshot/id';
import { Section } from './section';

/** For these, False is the good news. */
const NEGATIVE = new Set(['Conflicted', 'PartiallyInvalid', 'OverlappingTLSConfig']);

export function Conditions({ conditions }: Inspection) {
  const live = useSource().type === 'cluster';
  if (!conditions.length) return null;
  const reports = live || conditions.some(({ reported }) => reported);
  const groups = groupBy(conditions, ({ parent, listener }) =>
    [parent && label(parent), listener && `Listener ${listener}`].filter(Boolean).join(', '),
  );
  return (
    <Section title="Conditions">
      <table className="w-full table-fixed text-left text-xs">
        <thead className="text-subtle">
          <tr className="*:pb-1 *:font-medium">
            <th className="w-28">Type</th>
            <th title="What follows from the specs">Computed</th>
            {reports && <th title="What the controller wrote into status">Reported</th>}
          </tr>
        </thead>
        {[...groups].map(([scope, pairs]) => (
          <tbody
            key={scope}
            className="border-t [&>tr:first-child>*]:pt-1.5 [&>tr:last-child>*]:pb-1.5"
          >
            {scope && (
              <tr>
                <th scope="rowgroup" colSpan={reports ? 3 : 2} className="truncate font-medium">
                  {scope}
                </th>
              </tr>
            )}
            {pairs.map((pair, place) => (
              <tr key={place} className="align-top *:py-0.5 *:pr-2">
                <th scope="row" title={pair.type} className="truncate font-normal text-muted">
                  {pair.type}
                </th>
                <td>
                  <Status type={pair.type} verdict={pair.computed} />
                </td>
                {reports && (
                  <td>
                    <Status type={pair.type} verdict={pair.reported} />
                    <Remark {...pair} />
                  </td>
                )}
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </Section>
  );
}

function Status({ type, verdict }: { type: string; verdict?: Verdict }) {
  if (!verdict) return <span className="text-subtle">none</span>;
  const { status, reason, message } = verdict;
  const state =
    status === 'Unknown' ? 'unknown' : (status === 'True') === NEGATIVE.has(type) ? 'error' : 'ok';
  return (
    <div title={message} className="flex flex-col">
      <StateMark state={state}>{status}</StateMark>
      {state !== 'ok' && <span className="pl-5 wrap-anywhere text-muted">{reason}</span>}
    </div>
  );
}

function Remark({ computed, reported, outdated }: ConditionPair) {
  const differs =
    computed && reported && computed.status !== 'Unknown' && computed.status !== reported.status;
  if (!outdated && !differs) return null;
  return (
    <p className="pl-5 wrap-anywhere text-warning">
      {outdated ? 'For an older version' : `Differs. ${reported?.message ?? ''}`}
    </p>
  );
}
