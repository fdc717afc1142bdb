import { describeCode } from '@/lib/analysis/findings/catalogue';
import { checkedFaults } from '@/lib/analysis/findings/checked-faults';
import { affectedBy, requestOf } from '@/lib/analysis/findings/reach';
import { silencing } from '@/lib/analysis/findings/silence';
import { fixOfFinding } from '@/lib/analysis/fixes/for-finding';
import { findingFor } from '@/lib/analysis/results/findings';
import { admits, type Choice } from '@/lib/base/collections/choice';
import { unique } from '@/lib/base/collections/group';
import { textFilter } from '@/lib/features/text-filter/text-filter';
import type { Fault, Severity } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import { traceLink } from '@/lib/routing/request/link';
import type { Finding } from '@/lib/routing/trace/finding';
import { searchableFaults } from './searchable';

export interface FindingsFilter {
  search?: string;
  severity?: Choice<Severity>;
  namespace?: Choice;
  code?: Choice;
}

export interface FindingRow extends Pick<
  Finding,
  'code' | 'severity' | 'object' | 'field' | 'message'
> {
  /** Names it in the address, for as long as it stays the same finding. */
  key: string;
  title: string;
  affected: number;
  traceLink?: string;
}

export interface FindingsPage {
  /** Before any filter. */
  total: number;
  /** With every filter but that of severity. */
  counts: Record<Severity, number>;
  matching: number;
  from: number;
  rows: FindingRow[];
  /** The place of the one that is open, among those that match. */
  openAt?: number;
  namespaces: string[];
  codes: { code: string; title: string }[];
}

export interface FindingDetail extends Pick<Finding, 'source' | 'fix'> {
  meaning: string;
  affects: Id[];
  related: Id[];
  /** The annotation that silences it, as a line of YAML. */
  silence: string;
}

const MAX_AFFECTED = 30;

const keysByList = new WeakMap<readonly Fault[], Map<Fault, string>>();

function keysOf(faults: readonly Fault[]): Map<Fault, string> {
  let keys = keysByList.get(faults);
  if (keys) return keys;
  keysByList.set(faults, (keys = new Map()));
  const seen = new Map<string, number>();
  for (const fault of faults) {
    const place = [fault.code, fault.origin.object, fault.origin.field].join(':');
    const earlier = seen.get(place) ?? 0;
    seen.set(place, earlier + 1);
    keys.set(fault, earlier ? `${place}:${earlier}` : place);
  }
  return keys;
}

export function findingsPage(
  model: Model,
  filter: FindingsFilter,
  { from = 0, count = 100, open }: { from?: number; count?: number; open?: string } = {},
): FindingsPage {
  const faults = checkedFaults(model);
  const keys = keysOf(faults);
  const chosen = faults.filter(matcherFor(model, filter));
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of chosen) counts[severity]++;
  const matching = chosen.filter(({ severity }) => admits(filter.severity, severity));
  const openAt = open ? matching.findIndex((fault) => keys.get(fault) === open) : -1;
  const namespaces = faults.flatMap(({ origin, affects = [] }) =>
    [origin.object, ...affects].map(namespaceOf),
  );
  return {
    total: faults.length,
    counts,
    matching: matching.length,
    from,
    rows: matching
      .slice(from, from + count)
      .map((fault) => rowOf(model, fault, keys.get(fault) ?? '')),
    ...(openAt >= 0 && { openAt }),
    namespaces: unique(namespaces).filter(Boolean).sort(),
    codes: unique(faults.map(({ code }) => code))
      .map((code) => ({ code, title: describeCode(model, code).title }))
      .sort((a, b) => a.title.localeCompare(b.title, 'en')),
  };
}

const namespaceOf = (id: Id) => parseId(id).namespace;

function matcherFor(model: Model, { search, namespace, code }: FindingsFilter) {
  const isSought = textFilter(model, search, searchableFaults(model));
  const isInNamespace = (fault: Fault) =>
    !namespace?.length ||
    [fault.origin.object, ...affectedBy(model, fault)].some((id) =>
      admits(namespace, namespaceOf(id)),
    );
  return (fault: Fault) => admits(code, fault.code) && isInNamespace(fault) && isSought(fault);
}

function rowOf(model: Model, fault: Fault, key: string): FindingRow {
  const { code, severity, origin, message } = fault;
  const request = requestOf(model, fault);
  return {
    key,
    code,
    severity,
    ...origin,
    title: describeCode(model, code).title,
    message,
    affected: affectedBy(model, fault).length,
    traceLink: request && traceLink(request),
  };
}

/** What costs too much to send with every row. Undefined once the finding is gone. */
export function findingDetail(model: Model, key: string): FindingDetail | undefined {
  const faults = checkedFaults(model);
  const keys = keysOf(faults);
  const fault = faults.find((one) => keys.get(one) === key);
  if (!fault) return undefined;
  const { source, object, affects = [] } = findingFor(model, fault);
  const shown = new Set([object, ...affects]);
  return {
    meaning: describeCode(model, fault.code).meaning,
    source,
    fix: fixOfFinding(model, fault),
    affects: affects.slice(0, MAX_AFFECTED),
    related: unique(fault.related ?? [])
      .filter((id) => !shown.has(id) && model.snapshot.get(id))
      .slice(0, MAX_AFFECTED),
    silence: silencing(model.snapshot, fault),
  };
}
