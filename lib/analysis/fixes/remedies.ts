import { upgrades } from '@/lib/editing/upgrade';
import type { Fault, Remedy } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { respellings } from './respelling';

/** A fault's own remedies, narrowest first, and for a refused object those for a slip of the pen. */
export function remediesFor(model: Model, fault: Fault): Remedy[] {
  const resource = fault.stage === 'object' ? model.snapshot.get(fault.origin.object) : undefined;
  const own = fault.remedies?.(model.cluster) ?? [];
  if (!resource) return own;
  const rewritten = upgrades(model, resource);
  const respelt = respellings(model.cluster, resource, fault);
  const version = String(resource.raw.apiVersion);
  const isCurrent = rewritten.every(({ title }) => title.endsWith(` ${version}`));
  if (!isCurrent) return [...rewritten, ...own, ...respelt];
  // Only some fields are of an old version, and one that can be mended alone leaves the rest as it is.
  const title = `Write it as ${version} does`;
  return [...own, ...respelt, ...rewritten.map((remedy) => ({ ...remedy, title }))];
}
