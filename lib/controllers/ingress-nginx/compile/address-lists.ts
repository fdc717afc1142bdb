import { entriesOf } from '@/lib/apis/ingress/paths';
import { commaList } from '@/lib/base/text/comma-list';
import { listed } from '@/lib/base/text/sentence';
import { admitsEverybody, isAddressRange } from '@/lib/model/address-ranges';
import type { Filter, Gate } from '@/lib/model/filter';
import { allOf, condition, type Match } from '@/lib/model/match';
import type { Origin } from '@/lib/model/origin';
import type { Context } from './context';
import { satisfiesAny } from './satisfy';

interface List {
  name: string;
  origin: Origin;
  ranges: string[];
}

/** nginx tries the deny list, then the allow list, and after an allow list denies all. */
export function addressFilters(context: Context): Filter[] {
  const [deny, allow] = [denyList(context), allowList(context)];
  if (!deny && !allow) return [];
  const gates = [
    deny && gateOf(context, deny, `come from outside ${listed(deny.ranges)}`, 'refusedRanges'),
    allow && gateOf(context, allow, `come from ${listed(allow.ranges, 'or')}`, 'ranges'),
  ].filter((gate) => gate !== undefined);
  if (!satisfiesAny(context)) return gates;
  // A login makes up for the address, so the lists refuse only where none is asked for.
  const when = withoutLogin(context);
  const kept = when ? gates.map((gate) => ({ ...gate, when })) : [];
  return allow ? [...kept, ...waiver(context, allow)] : kept;
}

/** The requests that must log in, where `satisfy: any` spares some. */
export function unlessListed(context: Context): Match | undefined {
  const of = spared(context);
  return of && { type: 'not', of };
}

function spared(context: Context): Match | undefined {
  const allow = satisfiesAny(context) && allowList(context);
  if (!allow) return undefined;
  const deny = denyList(context);
  return allOf(isOn(allow), deny && { type: 'not', of: isOn(deny) });
}

function waiver(context: Context, { ranges }: List): Filter[] {
  const { annotations } = context;
  const at = { origin: annotations.origin('satisfy'), name: 'satisfy' };
  const unnamed = admitsEverybody(ranges)
    ? 'That is everybody.'
    : 'One whose address is not given is taken to come from elsewhere.';
  const summary = `A client needs no login if it comes from ${listed(ranges, 'or')} and is on no deny list. ${unnamed}`;
  const note: Filter = { type: 'opaque', summary, uncertain: false, ...at };
  if (!annotations.text('auth-type')) return [note];
  // The backend never gets a password, whether or not it was asked for.
  const remove = ['Authorization'];
  return [note, { type: 'headers', of: 'request', remove, when: spared(context), ...at }];
}

function isOn({ ranges }: List): Match {
  return { type: 'any', of: ranges.map((value) => condition('client', { kind: 'cidr', value })) };
}

/** The Ingress's own paths that are among the controller's `no-auth-locations`. */
function withoutLogin({ ingress, installation: { config } }: Context): Match | undefined {
  const of = entriesOf(ingress)
    .map(({ path }) => path ?? '')
    .filter((path) => config.noAuthLocations.some((open) => path.startsWith(open)))
    .map((value) => condition('path', { kind: 'prefix', value }));
  return of.length ? { type: 'any', of } : undefined;
}

function gateOf(
  { installation: { config } }: Context,
  { name, origin, ranges }: List,
  demand: string,
  field: keyof Pick<Gate, 'ranges' | 'refusedRanges'>,
): Filter {
  return {
    type: 'gate',
    purpose: 'address',
    demand,
    status: 403,
    isOpen: field === 'refusedRanges' || admitsEverybody(ranges),
    [field]: ranges.every(isAddressRange) ? ranges : undefined,
    clientHeader: config.realIp?.header,
    origin,
    name,
  };
}

function denyList(context: Context): List | undefined {
  return listOf(context, ['denylist-source-range'], context.installation.config.denylist);
}

function allowList(context: Context): List | undefined {
  const names = ['whitelist-source-range', 'allowlist-source-range'];
  return listOf(context, names, context.installation.config.allowlist);
}

/** An annotation replaces the controller's list. */
function listOf(
  { annotations, installation: { configMap } }: Context,
  names: string[],
  global: string[],
): List | undefined {
  const own = names.find((name) => annotations.text(name));
  const name = own ?? names[0] ?? '';
  const ranges = own ? commaList(annotations.text(own)) : global;
  if (!ranges.length) return undefined;
  const origin = own ? annotations.origin(own) : { object: configMap ?? '', field: `data.${name}` };
  return { name, origin, ranges };
}
