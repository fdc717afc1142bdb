import { likeliestWorkload, selectsNothing, theOnlyPort } from '@/lib/apis/service/endpoint-faults';
import type { Index } from '@/lib/base/collections/indexes';
import { listed } from '@/lib/base/text/sentence';
import { rulesByUse } from '@/lib/model/contents';
import { type Fault, NO_FAULTS, warning } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import type { Origin } from '@/lib/model/origin';
import type { Rule } from '@/lib/model/rule';
import { servicesOf, type Workload, workloadOf, WORKLOADS } from '@/lib/model/workloads';
import type { ServicePort } from '@/lib/objects/core/service-ports';
import { label } from '@/lib/objects/snapshot/id';
import { isKind, type Resource, type ResourceOf } from '@/lib/objects/snapshot/resource';
import { hasLabels } from '@/lib/objects/snapshot/selector';
import type { CheckRun } from '../check-run';

type Service = ResourceOf<'Service'>;

/** More workloads than this in one namespace are not searched for the one that was meant. */
const MAX_SEARCHED = 500;

const WORKLOAD_KINDS = ['Deployment', 'DaemonSet', 'StatefulSet', 'Pod'];

const pairsOf = (namespace: string, labels: Readonly<Record<string, string>>) =>
  Object.entries(labels).map(([key, value]) => `${namespace} ${key}=${value}`);

/** Under their namespace, and under each label of their pods. */
const workloadsByLabel: Index<Resource> = {
  name: 'workloads-by-label',
  within: WORKLOADS,
  keys(resource) {
    const workload = resource.refusals.length ? undefined : workloadOf(resource);
    return workload ? [workload.namespace, ...pairsOf(workload.namespace, workload.labels)] : [];
  },
};

export function servicesBesideWorkloads({ snapshot }: Model): readonly Resource[] {
  if (!WORKLOAD_KINDS.some((kind) => snapshot.ofKind(kind).length)) return [];
  return snapshot
    .ofKind('Service')
    .filter(({ namespace }) => snapshot.lookup(workloadsByLabel, namespace).length);
}

/** What the workloads tell of a routed Service, where its endpoints do not. */
export function workloadMismatch(service: Resource, run: CheckRun): readonly Fault[] {
  if (!isKind(service, 'Service') || service.refusals.length) return NO_FAULTS;
  const { selector = {}, type } = service.body.spec;
  const [fewest] = pairsOf(service.namespace, selector)
    .map((pair) => run.objects(workloadsByLabel, pair))
    .sort((a, b) => a.length - b.length);
  if (!fewest || type === 'ExternalName') return NO_FAULTS;
  const selected = fewest
    .flatMap((one) => workloadOf(one) ?? [])
    .filter(({ labels }) => hasLabels(labels, selector));
  const uses = run
    .rules(rulesByUse, service.id)
    .flatMap((rule) =>
      rule.backends
        .filter(({ target, fault }) => target === service.id && !fault)
        .map((backend) => ({ rule, backend })),
    );
  const victims = (rules: Rule[]) => ({
    rule: rules[0],
    rules: new Set(rules),
    affects: [service.id, ...rules.map(({ route }) => route)],
  });

  const unseen = uses.filter(({ backend }) => backend.pods.state === 'assumed');
  if (selected.every(({ replicas }) => replicas === 0)) {
    const [idle] = selected;
    const found =
      unseen.length > 0 && (idle ? scaledToZero(service, idle) : missedWorkload(service, run));
    return found ? [{ ...found, ...victims(unseen.map(({ rule }) => rule)) }] : NO_FAULTS;
  }
  return (service.body.spec.ports ?? []).flatMap(
    ({ port, targetPort = port, protocol }, position) => {
      const rules = uses.filter(({ backend }) => backend.port === port).map(({ rule }) => rule);
      const origin = { object: service.id, field: `spec.ports[${position}].targetPort` };
      const found =
        rules.length > 0 && undeclaredPort(origin, targetPort || port, protocol, selected);
      return found ? { ...found, ...victims(rules) } : [];
    },
  );
}

function scaledToZero(service: Service, { id }: Workload): Fault {
  return warning({
    code: 'no-ready-endpoints',
    origin: { object: id, field: 'spec.replicas' },
    related: [service.id],
    message: `${label(service.id)} has no pods, since ${label(id)} is scaled to 0, so every request gets a 503. Scale it up, unless an autoscaler does.`,
  });
}

/** An operator may make the pods, so only a workload that was plainly meant is evidence. */
function missedWorkload(service: Service, run: CheckRun): Fault | undefined {
  const nearby = run.objects(workloadsByLabel, service.namespace);
  if (nearby.length > MAX_SEARCHED) return undefined;
  const workloads = nearby.flatMap((one) => workloadOf(one) ?? []);
  const meant = likeliestWorkload(service, workloads);
  if (!meant || (meant.name !== service.name && run.read(hasService(meant)))) return undefined;
  return selectsNothing(service, workloads);
}

const hasService = (workload: Workload) => (model: Model) =>
  servicesOf(model.cluster, workload).length > 0;

/** A container may listen on a port that it does not declare, unless the Service asks by name. */
function undeclaredPort(
  origin: Origin,
  target: string | number,
  protocol: ServicePort['protocol'],
  selected: Workload[],
): Fault | undefined {
  const [first] = selected;
  const containers = selected.flatMap(({ pod }) => pod.containers ?? []);
  const declared = containers.flatMap(({ ports }) => ports ?? []);
  const isSilent = typeof target === 'number' && containers.some(({ ports }) => !ports?.length);
  if (!first || !containers.length || isSilent) return undefined;
  if (declared.some(({ name, containerPort }) => name === target || containerPort === target))
    return undefined;
  const numbers = [...new Set(declared.map(({ containerPort }) => containerPort))];
  const doubt =
    typeof target === 'number'
      ? ' A process may listen on a port that is not declared. If none does, every request gets a 502 or 503.'
      : ' So it has no endpoints, and every request gets a 503.';
  return warning({
    code: 'target-port-undeclared',
    origin,
    related: [first.id],
    message: `${label(origin.object)} sends traffic to port ${target} of its pods, but ${label(first.id)} declares ${numbers.length ? `only ${listed(numbers)}` : 'no port'}.${doubt} Correct the target port, or declare it.`,
    // A number may work as it is, and another would then cut the traffic off.
    remedies: () => (typeof target === 'string' ? theOnlyPort(origin, { protocol }, declared) : []),
  });
}
