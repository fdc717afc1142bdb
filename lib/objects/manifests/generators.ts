import { isMapping, type Mapping, valueAt } from '@/lib/base/data';
import type { Generated } from '@/lib/objects/snapshot/coverage';

/** What a document says of objects that are not in the input. */
export interface Generation {
  generated: Generated[];
  /** It is a kustomization that would change the objects beside it. */
  kustomizes?: boolean;
}

const FROM_A_CHART = ['Service', 'Secret', 'ConfigMap'];
const KUSTOMIZING = /^(namespace|name(Prefix|Suffix)|helmCharts|patches\w*|\w+Generator)$/;

function textAt(data: unknown, path: string): string | undefined {
  const value = valueAt(data, path.split('.'));
  return typeof value === 'string' && value ? value : undefined;
}

/** Reads the kinds that GitOps repositories hold in place of the objects that they stand for. */
export function generationOf(data: unknown): Generation | undefined {
  if (!isMapping(data)) return undefined;
  const [group] = textAt(data, 'apiVersion')?.split('/') ?? [];
  const kind = textAt(data, 'kind');
  if (group === 'kustomize.config.k8s.io') return kustomization(data);

  const name = textAt(data, 'metadata.name');
  const own = textAt(data, 'metadata.namespace') ?? 'default';
  const by = `${kind} ${own}/${name}`;
  const chart = (path: string) => ({ generated: ofChart(by, textAt(data, path) ?? own) });
  const secret = (path: string) => ({
    generated: [{ kind: 'Secret', namespace: own, name: textAt(data, path) ?? name, by }],
  });
  switch (`${kind}.${group}`) {
    case 'HelmRelease.helm.toolkit.fluxcd.io':
    case 'HelmChart.helm.cattle.io':
      return chart('spec.targetNamespace');
    case 'Application.argoproj.io':
      return installsChart(data) ? chart('spec.destination.namespace') : undefined;
    case 'SealedSecret.bitnami.com':
      return secret('spec.template.metadata.name');
    case 'ExternalSecret.external-secrets.io':
      return secret('spec.target.name');
    default:
      return undefined;
  }
}

function ofChart(by: string, namespace: string): Generated[] {
  return FROM_A_CHART.map((kind) => ({ kind, namespace, by }));
}

/** Any other Application points at plain manifests, which are usually in the same repository. */
function installsChart({ spec }: Mapping): boolean {
  const sources = [valueAt(spec, ['source']), valueAt(spec, ['sources'])].flat();
  return sources.some((source) => textAt(source, 'chart'));
}

function kustomization(data: Mapping): Generation {
  const generated = [data.helmCharts ?? []].flat().flatMap((chart) => {
    const namespace = textAt(chart, 'namespace') ?? textAt(data, 'namespace') ?? 'default';
    return ofChart(`the chart ${textAt(chart, 'name')} of a kustomization`, namespace);
  });
  return { generated, kustomizes: Object.keys(data).some((key) => KUSTOMIZING.test(key)) };
}
