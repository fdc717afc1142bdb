import { CLASS_ANNOTATION } from '@/lib/apis/ingress/class';
import { annotationField, formatField } from '@/lib/base/field';
import { listed } from '@/lib/base/text/sentence';
import type { Fault, Remedy, Stage } from '@/lib/model/fault';
import { setting } from '@/lib/model/remedy';
import { label } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { describeSelector, type LabelSelector, selects } from '@/lib/objects/snapshot/selector';
import { configuring } from '../static/amend';
import { originOf } from '../static/options';
import { type Provider, watchesNamespace } from '../static/providers';
import { groupsOf } from '../static/version';
import type { Installation } from './installation';

/** Why a provider does not read an object, if it does not. */
export function unwatched(
  installation: Installation,
  provider: Provider,
  resource: Resource,
  stage: Stage = 'attachment',
): Fault | undefined {
  const fault =
    wrongGroup(installation, resource) ??
    providerOff(installation, provider, resource) ??
    outsideNamespaces(installation, provider, resource) ??
    unlabelled(installation, provider, resource);
  return fault && (fault.stage === 'object' ? fault : { ...fault, stage });
}

export function wrongGroup({ id, version }: Installation, resource: Resource): Fault | undefined {
  const groups = groupsOf(version);
  if (!resource.group.startsWith('traefik.') || groups.includes(resource.group)) return undefined;
  const origin = { object: resource.id, field: 'apiVersion' };
  const apiVersion = `${groups[0]}/v1alpha1`;
  return {
    code: 'api-group-not-served',
    stage: 'object',
    severity: 'error',
    origin,
    related: [id],
    message: `Traefik ${version[0]} does not read ${label(resource.id)}, since it is in the API group ${resource.group}. Use apiVersion ${apiVersion}.`,
    remedies: () => [setting(`Use apiVersion ${apiVersion}`, origin, apiVersion)],
  };
}

export function providerOff(
  { id, options }: Installation,
  provider: Provider,
  { id: object }: Pick<Resource, 'id'>,
): Fault | undefined {
  if (provider.isOn) return undefined;
  const key = `providers.${provider.name}`;
  return {
    code: 'provider-off',
    stage: 'attachment',
    severity: 'error',
    origin: originOf(options, key),
    related: [object],
    message: `Traefik does not read ${label(object)}, since ${label(id)} runs without the ${provider.name} provider. Turn on ${key}.`,
    remedies: () => configuring(`Turn on Traefik's ${provider.name} provider`, options, key, true),
  };
}

export function outsideNamespaces(
  { id, options }: Installation,
  provider: Provider,
  { id: object, namespace }: Pick<Resource, 'id' | 'namespace'>,
): Fault | undefined {
  if (watchesNamespace(provider, namespace)) return undefined;
  const key = `providers.${provider.name}.namespaces`;
  return {
    code: 'namespace-not-watched',
    stage: 'attachment',
    severity: 'error',
    origin: { object, field: 'metadata.namespace' },
    related: [id],
    message: `Traefik does not read ${label(object)}, since ${label(id)} watches only the ${provider.namespaces.length > 1 ? 'namespaces' : 'namespace'} ${listed(provider.namespaces)}. Add ${namespace} to ${key}.`,
    remedies: () =>
      configuring(`Let Traefik watch namespace ${namespace}`, options, key, [
        ...provider.namespaces,
        namespace,
      ]),
  };
}

export function unlabelled(
  { id }: Installation,
  { selector }: Provider,
  resource: Resource,
): Fault | undefined {
  if (!selector || selects(selector, resource.labels)) return undefined;
  return {
    code: 'label-not-watched',
    stage: 'attachment',
    severity: 'error',
    origin: { object: resource.id, field: 'metadata.labels' },
    related: [id],
    message: `Traefik does not read ${label(resource.id)}, since ${label(id)} watches only objects labelled ${describeSelector(selector)}. Label it so.`,
    remedies: () => labelling(resource, selector),
  };
}

function labelling({ id, labels }: Resource, { matchExpressions = [] }: LabelSelector): Remedy[] {
  const edits = matchExpressions
    .filter((one) => !selects({ matchExpressions: [one] }, labels))
    .map(({ key, operator, values }) => {
      const at = { object: id, field: formatField(['metadata', 'labels', key]) };
      return operator === 'In' || operator === 'Exists'
        ? ({ type: 'set', ...at, value: values?.[0] ?? 'true' } as const)
        : ({ type: 'remove', ...at } as const);
    });
  return [{ title: `Label ${label(id)} for Traefik`, edits }];
}

/** A provider with a class takes only that. One without takes `traefik`, and objects with none. */
export function otherClass(
  { id }: Installation,
  { ingressClass }: Provider,
  resource: Resource,
  inSpec: string | undefined,
): Fault | undefined {
  const name = inSpec ?? resource.annotations[CLASS_ANNOTATION] ?? '';
  if (name === (ingressClass ?? '') || (!ingressClass && name === 'traefik')) return undefined;
  const field = inSpec === undefined ? annotationField(CLASS_ANNOTATION) : 'spec.ingressClassName';
  const origin = { object: resource.id, field };
  const wanted = ingressClass ?? 'traefik';
  return {
    code: 'class-not-watched',
    stage: 'attachment',
    severity: 'error',
    origin,
    related: [id],
    message: `Traefik passes over ${label(resource.id)}, since it ${name ? `has the class ${name}` : 'has no class'} and ${label(id)} serves the class ${wanted}. Give it that class.`,
    remedies: () => [setting(`Use class ${wanted}`, origin, wanted)],
  };
}
