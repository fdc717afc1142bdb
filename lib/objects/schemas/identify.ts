import { distance } from 'fastest-levenshtein';
import type { Objection } from '@/lib/objects/snapshot/resource';
import { type KindEntry, KINDS } from './catalogue';
import { alternatives } from './suggest';

/** What an `apiVersion` and a `kind` stand for. */
export interface Identity {
  entry: KindEntry;
  /** As written, even where it is wrong. */
  group: string;
  version: string;
  refusal?: Objection;
  warning?: Objection;
  /** Its fields are those of an API that is gone, so checking them against today's says nothing. */
  legacy?: boolean;
}

const GATEWAY_API = 'gateway.networking.k8s.io';
const MODELLED = KINDS.filter(({ role }) => role === 'modelled');

/** Groups where one of our kinds' names can only mean our kind. */
const FAMILIAR_GROUPS = new Set([...MODELLED.map(({ group }) => group), 'extensions', 'core']);

export function apiVersionOf({ group, versions: [version] }: KindEntry): string {
  return group ? `${group}/${version}` : `${version}`;
}

export function splitApiVersion(apiVersion: string): { group: string; version: string } {
  const slash = apiVersion.lastIndexOf('/');
  return { group: apiVersion.slice(0, Math.max(slash, 0)), version: apiVersion.slice(slash + 1) };
}

const served = new Map<string, Map<string, Identity>>();
for (const entry of KINDS) {
  const byApiVersion = served.get(entry.apiKind) ?? new Map<string, Identity>();
  served.set(entry.apiKind, byApiVersion);
  for (const version of entry.versions) {
    const { group } = entry;
    const warning = entry.retired.includes(version) ? retired(entry, version) : undefined;
    byApiVersion.set(group ? `${group}/${version}` : version, { entry, group, version, warning });
  }
}

function retired(entry: KindEntry, version: string): Objection {
  return {
    field: 'apiVersion',
    message: `Current Gateway API releases no longer serve ${entry.apiKind} as ${version}. Use ${apiVersionOf(entry)}.`,
  };
}

/** Undefined for a kind that is not in the catalogue, and no slip for one that is. */
export function identify(apiVersion: string, kind: string): Identity | undefined {
  const known = served.get(kind)?.get(apiVersion);
  if (known) return known;

  const { group, version } = splitApiVersion(apiVersion);
  const exact = KINDS.find((entry) => entry.apiKind === kind && entry.group === group);
  if (exact && exact.role !== 'modelled') return { entry: exact, group, version };

  const entry = exact ?? inAnotherGroup(apiVersion, group, kind);
  if (entry) return { entry, group, version, ...wrongApiVersion(entry, apiVersion) };

  const meant = misspelt(group, kind);
  if (!meant || !apiVersion) return undefined;
  const message = `There is no kind "${kind}" in ${apiVersion}. Did you mean ${meant.apiKind}?`;
  return { entry: meant, group, version, refusal: { field: 'kind', message } };
}

function inAnotherGroup(apiVersion: string, group: string, kind: string): KindEntry | undefined {
  const candidates = MODELLED.filter(({ apiKind }) => apiKind === kind);
  const written = (group || apiVersion).toLowerCase();
  const near = candidates.find(
    (entry) => entry.group && distance(entry.group, written.slice(0, 99)) <= 2,
  );
  if (near) return near;
  const [first] = candidates;
  if (first?.group === GATEWAY_API && /(networking|gateway)\.(x-)?k8s\.io$/.test(group))
    return first;
  if (first?.group === 'traefik.io' && group.includes('traefik')) return first;
  return FAMILIAR_GROUPS.has(group) ? first : undefined;
}

/** Only near slips count: these groups have other kinds, which are passed over. */
function misspelt(group: string, kind: string): KindEntry | undefined {
  const typed = kind.slice(0, 99).normalize('NFKC').trim().toLowerCase();
  const [best] = MODELLED.filter((entry) => entry.group === group)
    .map((entry) => ({ entry, apart: distance(entry.apiKind.toLowerCase(), typed) }))
    .sort((a, b) => a.apart - b.apart);
  return best && best.apart <= (typed.length > 7 ? 2 : 1) ? best.entry : undefined;
}

function wrongApiVersion(
  entry: KindEntry,
  apiVersion: string,
): Pick<Identity, 'refusal' | 'legacy'> {
  const current = apiVersionOf(entry);
  const refuse = (message: string, legacy = false) => ({
    refusal: { field: 'apiVersion', message },
    legacy,
  });
  if (!apiVersion) return refuse(`apiVersion is required. Use ${current}.`);
  if (apiVersion === 'networking.x-k8s.io/v1alpha1') {
    return refuse(
      `${apiVersion} is the Gateway API's first draft, which no current controller reads. Use ${current}, where several fields have other names.`,
      true,
    );
  }
  if (entry.kind === 'Ingress' && /^(extensions|networking\.k8s\.io)\/v1beta1$/.test(apiVersion)) {
    return refuse(
      `Kubernetes 1.22 removed Ingress from ${apiVersion}. Use ${current}, where a path needs a pathType and a backend is written as service.name and service.port.`,
      true,
    );
  }
  const versions = entry.versions.filter((version) => !entry.retired.includes(version));
  const others = versions.length > 1 ? ` It is served as ${alternatives(versions)}.` : '';
  return refuse(`There is no ${entry.apiKind} in ${apiVersion}.${others} Did you mean ${current}?`);
}
