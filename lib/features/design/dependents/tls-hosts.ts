/** An Ingress's `tls.hosts` and an IngressRoute's `tls.domains` repeat the hosts of its rules. */
import { unique } from '@/lib/base/collections/group';
import { pathsLike, textAt } from '@/lib/base/data';
import { type FieldPath, formatField } from '@/lib/base/field';
import { designersOf, type Engine } from '@/lib/editing/design/designer';
import { removal } from '@/lib/editing/design/removal';
import { replacements, type Revision, set } from '@/lib/editing/design/revision';
import { type Fault, warning } from '@/lib/model/fault';
import { coversOneLabel } from '@/lib/model/hostname';
import type { Edit } from '@/lib/objects/manifests/edit';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';

interface Named {
  host: string;
  path: FieldPath;
}

function servedHosts(engine: Engine, resource: Resource): string[] {
  const { kind, raw } = resource;
  if (kind === 'Ingress')
    return pathsLike(raw, 'spec.rules.#').map((rule) => textAt(raw, [...rule, 'host']));
  return hostsByRouter(engine, resource).flat();
}

const hostsByRouter = (engine: Engine, resource: Resource) =>
  designersOf(engine).flatMap(({ hostsByRule }) => hostsByRule?.(resource) ?? []);

function tlsHosts({ raw }: Resource): Named[] {
  return ['spec.tls.#.hosts.#', 'spec.tls.domains.#.main', 'spec.tls.domains.#.sans.#']
    .flatMap((pattern) => pathsLike(raw, pattern))
    .map((path) => ({ path, host: textAt(raw, path) }));
}

const isNamed = (named: readonly Named[], host: string) =>
  named.some((each) => coversOneLabel(each.host.toLowerCase(), host.toLowerCase()));

/** Puts a host on the certificate that has this name. */
function beside({ id }: Resource, { path }: Named, host: string): Edit {
  const list = [...path.slice(0, -1), ...(path.at(-1) === 'main' ? ['sans'] : [])];
  return { type: 'append', object: id, field: formatField(list), value: host };
}

export function followHosts({ engine, before, after }: Revision): Edit[] {
  const served = servedHosts(engine, after);
  const named = tlsHosts(after);
  const edits: Edit[] = [];
  const removals: Edit[] = [];
  const met = new Set<string>();
  for (const [from, to] of replacements(servedHosts(engine, before), served)) {
    const old = named.filter(({ host }) => host === from);
    const isGone = !served.includes(from) && !met.has(from);
    if (!isNamed(named, to) && !met.has(to)) {
      edits.push(...old.map((at) => (isGone ? set(after.id, at.path, to) : beside(after, at, to))));
      met.add(from).add(to);
    } else if (isGone && !served.some((host) => isNamed(old, host))) {
      // A certificate without hosts would be for every host, so its last one stays.
      const spare = old.find((at) => named.some((other) => isSibling(at, other)));
      if (spare && !removals.length) removals.push(...removal(after, spare.path));
    }
  }
  // A further host of a rule joins the certificate of the rule's others.
  const earlier = hostsByRouter(engine, before);
  for (const [index, hosts] of hostsByRouter(engine, after).entries()) {
    const others = [...hosts, ...(earlier[index] ?? [])];
    const at = named.find((each) => others.some((host) => isNamed([each], host)));
    for (const host of hosts) {
      if (!at || met.has(host) || isNamed(named, host) || earlier.flat().includes(host)) continue;
      edits.push(beside(after, at, host));
      met.add(host);
    }
  }
  return [...edits, ...removals];
}

function isSibling(a: Named, b: Named): boolean {
  const listOf = ({ path }: Named) => formatField(path.slice(0, -1));
  return a !== b && listOf(a) === listOf(b);
}

/** Hosts that the draft leaves off its certificates. One that the source left off is meant so. */
export function hostFaults(
  engine: Engine,
  resource: Resource,
  original: Resource | undefined,
): Fault[] {
  const named = tlsHosts(resource);
  const [first] = named;
  const isIngress = resource.kind === 'Ingress';
  const decides = isIngress
    ? pathsLike(resource.raw, 'spec.tls.#').length ===
      pathsLike(resource.raw, 'spec.tls.#.hosts').length
    : textAt(resource.raw, ['spec', 'tls', 'certResolver']);
  if (!first || !decides) return [];

  const leftOff = (object: Resource) =>
    unique(servedHosts(engine, object)).filter((host) => host && !isNamed(tlsHosts(object), host));
  const known = original ? leftOff(original) : [];
  const served = servedHosts(engine, resource);
  const stale = named.filter((each) => !served.some((host) => isNamed([each], host)));
  const field = isIngress ? 'tls.hosts' : 'tls.domains';
  return leftOff(resource)
    .filter((host) => !known.includes(host))
    .map((host, index) => {
      const old = stale[index];
      const instead = old ? `, which still has ${old.host}` : '';
      const replacing = old && {
        title: `Replace ${old.host} with ${host}`,
        edits: [set(resource.id, old.path, host)],
      };
      const adding = {
        title: `Add ${host} to ${field}`,
        edits: [beside(resource, old ?? first, host)],
      };
      return warning({
        code: 'host-without-certificate',
        host,
        origin: { object: resource.id, field: formatField((old ?? first).path) },
        message: `${label(resource.id)} serves ${host}, but it is not in ${field}${instead}. Its clients may get the wrong certificate.`,
        remedies: () => (replacing ? [replacing, adding] : [adding]),
      });
    });
}
