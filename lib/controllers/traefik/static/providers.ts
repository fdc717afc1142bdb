import { type LabelSelector, parseSelector } from '@/lib/objects/snapshot/selector';
import { flagAt, isOn, listAt, type Options, textAt } from './options';

export type ProviderName = 'kubernetesCRD' | 'kubernetesIngress' | 'kubernetesGateway';

/** The part of Traefik that reads one API. */
export interface Provider {
  name: ProviderName;
  isOn: boolean;
  /** Empty: all. */
  namespaces: string[];
  selector?: LabelSelector;
  ingressClass?: string;
  allowCrossNamespace: boolean;
  allowEmptyServices: boolean;
  allowExternalNameServices: boolean;
  strictPrefixMatching: boolean;
  nativeLBByDefault: boolean;
  experimentalChannel: boolean;
  /** It can't read IngressClasses, so it serves no Ingress that names one. */
  ignoresClasses: boolean;
  /** Absent: every namespace may refer to `name@provider`. */
  crossProviderNamespaces?: string[];
}

export function providerOf(options: Options, name: ProviderName): Provider {
  const key = (rest: string) => `providers.${name}.${rest}`;
  const flag = (rest: string) => flagAt(options, key(rest)) === true;
  const list = (rest: string) => listAt(options, key(rest)).map(({ value }) => value);
  const selector = textAt(options, key('labelSelector'));
  const crossProvider = list('crossProviderNamespaces');
  return {
    name,
    isOn: isOn(options, `providers.${name}`),
    namespaces: list('namespaces'),
    selector: selector ? parseSelector(selector) : undefined,
    ingressClass: textAt(options, key('ingressClass')),
    allowCrossNamespace: flag('allowCrossNamespace'),
    allowEmptyServices: flag('allowEmptyServices'),
    allowExternalNameServices: flag('allowExternalNameServices'),
    strictPrefixMatching: flag('strictPrefixMatching'),
    nativeLBByDefault: flag('nativeLBByDefault'),
    experimentalChannel: flag('experimentalChannel'),
    ignoresClasses: flag('disableIngressClassLookup') || flag('disableClusterScopeResources'),
    crossProviderNamespaces: crossProvider.length ? crossProvider : undefined,
  };
}

export function watchesNamespace({ namespaces }: Provider, namespace: string): boolean {
  return !namespaces.length || namespaces.includes(namespace);
}
