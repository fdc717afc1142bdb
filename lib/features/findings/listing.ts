import { describeCode } from '@/lib/analysis/findings/catalogue';
import { findingFor } from '@/lib/analysis/findings/findings';
import { fixOfFlaw } from '@/lib/analysis/findings/fix';
import type { Flaw } from '@/lib/analysis/findings/flaw';
import { flawsOf } from '@/lib/analysis/findings/flaws';
import { affectedBy, requestOf } from '@/lib/analysis/findings/reach';
import { silencing } from '@/lib/analysis/findings/silence';
import { admits, type Choice } from '@/lib/base/collections/choice';
import { unique } from '@/lib/base/collections/group';
import { textFilter } from '@/lib/features/text-filter/text-filter';
import type { Severity } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { type Id, parseId } from '@/lib/objects/snapshot/id';
import { traceLink } from '@/lib/routing/request/link';
import type { Finding } from '@/lib/routing/trace/finding';
import { searchableFlaws } from './searchable';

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

const MOST_AFFECTED = 30;

const keysByList = new WeakMap<readonly Flaw[], Map<Flaw, string>>();

function keysOf(flaws: readonly Flaw[]): Map<Flaw, string> {
  let keys = keysByList.get(flaws);
  if (keys) return keys;
  keysByList.set(flaws, (keys = new Map()));
  const seen = new Map<string, number>();
  for (const flaw of flaws) {
    const place = [flaw.code, flaw.origin.object, flaw.origin.field].join(':');
    const earlier = seen.get(place) ?? 0;
    seen.set(place, earlier + 1);
    keys.set(flaw, earlier ? `${place}:${earlier}` : place);
  }
  return keys;
}

export function findingsPage(
  model: Model,
  filter: FindingsFilter,
  { from = 0, count = 100, open }: { from?: number; count?: number; open?: string } = {},
): FindingsPage {
  const flaws = flawsOf(model);
  const keys = keysOf(flaws);
  const chosen = flaws.filter(matcherFor(model, filter));
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of chosen) counts[severity]++;
  const matching = chosen.filter(({ severity }) => admits(filter.severity, severity));
  const openAt = open ? matching.findIndex((flaw) => keys.get(flaw) === open) : -1;
  const namespaces = flaws.flatMap(({ origin, affects = [] }) =>
    [origin.object, ...affects].map(namespaceOf),
  );
  return {
    total: flaws.length,
    counts,
    matching: matching.length,
    from,
    rows: matching
      .slice(from, from + count)
      .map((flaw) => rowOf(model, flaw, keys.get(flaw) ?? '')),
    ...(openAt >= 0 && { openAt }),
    namespaces: unique(namespaces).filter(Boolean).sort(),
    codes: unique(flaws.map(({ code }) => code))
      .map((code) => ({ code, title: describeCode(code).title }))
      .sort((a, b) => a.title.localeCompare(b.title, 'en')),
  };
}

const namespaceOf = (id: Id) => parseId(id).namespace;

function matcherFor(model: Model, { search, namespace, code }: FindingsFilter) {
  const isSought = textFilter(model, search, searchableFlaws(model));
  const isInNamespace = (flaw: Flaw) =>
    !namespace?.length ||
    [flaw.origin.object, ...affectedBy(model, flaw)].some((id) =>
      admits(namespace, namespaceOf(id)),
    );
  return (flaw: Flaw) => admits(code, flaw.code) && isInNamespace(flaw) && isSought(flaw);
}

function rowOf(model: Model, flaw: Flaw, key: string): FindingRow {
  const { code, severity, origin, message } = flaw;
  const request = requestOf(model, flaw);
  return {
    key,
    code,
    severity,
    ...origin,
    title: describeCode(code).title,
    message,
    affected: affectedBy(model, flaw).length,
    traceLink: request && traceLink(request),
  };
}

/** What costs too much to send with every row. Undefined once the finding is gone. */
export function findingDetail(model: Model, key: string): FindingDetail | undefined {
  const flaws = flawsOf(model);
  const keys = keysOf(flaws);
  const flaw = flaws.find((one) => keys.get(one) === key);
  if (!flaw) return undefined;
  const { source, object, affects = [] } = findingFor(model, flaw);
  const shown = new Set([object, ...affects]);
  return {
    meaning: describeCode(flaw.code).meaning,
    source,
    fix: fixOfFlaw(model, flaw),
    affects: affects.slice(0, MOST_AFFECTED),
    related: unique(flaw.related ?? [])
      .filter((id) => !shown.has(id) && model.snapshot.get(id))
      .slice(0, MOST_AFFECTED),
    silence: silencing(model.snapshot, flaw),
  };
}
