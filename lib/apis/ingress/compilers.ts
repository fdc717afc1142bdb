import { addressesOf } from '@/lib/model/addresses';
import type { Cluster } from '@/lib/model/cluster';
import { type Compiler, compilerOf } from '@/lib/model/compiler';
import type { FrontDoor } from '@/lib/model/front-door';
import { type Id, idOf, label } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { mayBeAlb } from './alb-actions';
import { NO_CLASS, requestedClass } from './class';
import { flavourOf, ingressImplementations, SPECIFICATION_FLAVOUR } from './flavours';
import { addressesOfClass, reportedAddresses } from './reported-addresses';
import { rulelessIngress } from './ruleless';
import { ingressRules } from './rules';
import { strayDashes } from './stray-dash';
import { unclaimed, unseenController } from './unclaimed';
import { asAssumed, webListeners } from './web-listeners';

function hasOwnCompiler(cluster: Cluster, controller: string): boolean {
  return ingressImplementations(cluster).some(
    (one) =>
      (!one.flavour && one.controllerName === controller) || one.answersTo?.(cluster, controller),
  );
}

const classCompiler = compilerOf('IngressClass', (ingressClass, cluster, out) => {
  const { id, name, body } = ingressClass;
  const { controller } = body.spec;
  if (hasOwnCompiler(cluster, controller)) return;
  const flavour = flavourOf(cluster, controller);
  const assumption = flavour.dialect.isAssumed
    ? `The controller ${controller} is taken to follow the Ingress specification; its own behaviour and annotations are not modelled.`
    : `${flavour.dialect.name} is taken to have its default settings.`;
  out.doors.push({
    id,
    dialect: flavour.dialect,
    detail: controller,
    addresses: addressesOfClass(cluster, name, (ingress) => flavour.ownDoor?.(cluster, ingress)),
    assumptions: [assumption],
  });
  out.listeners.push(...webListeners(id));
  out.faults.push(
    ...ingressImplementations(cluster).flatMap(
      (one) => one.classFaults?.(cluster, ingressClass) ?? [],
    ),
  );
});

/** Compiles the Ingresses that no controller with a compiler of its own takes. */
const ingressCompiler = compilerOf('Ingress', (ingress, cluster, out) => {
  if (ingressImplementations(cluster).some((one) => one.takes?.(cluster, ingress))) return;
  const requested = requestedClass(cluster, ingress);
  const { controller, name = NO_CLASS } = requested;
  const flavour = flavourOf(cluster, controller);
  const own = flavour.ownDoor?.(cluster, ingress);
  const door = own ?? idOf('IngressClass', '', name);
  const rules = ingressRules(cluster, ingress, door, flavour, mayBeAlb(controller));
  if (own) {
    const service = cluster.any(own);
    out.doors.push({
      id: own,
      dialect: flavour.dialect,
      detail: `class ${name}`,
      uses: service && [own],
      addresses:
        service && isKind(service, 'Service') ? addressesOf(service) : reportedAddresses(ingress),
    });
    out.listeners.push(...webListeners(own));
  }
  if (controller)
    return void out.rules.push(...(flavour.finish?.(cluster, ingress, rules) ?? rules));

  const because = unseenController(cluster, ingress, requested);
  if (because) {
    out.doors.push(assumedClass(door, because));
    out.listeners.push(...webListeners(door).map(asAssumed));
    return void out.rules.push(...rules);
  }
  const fault = unclaimed(cluster, ingress, requested);
  const onOneListener = rules.filter(({ listener }) => listener?.endsWith('#http'));
  out.rules.push(...onOneListener.map((rule) => ({ ...rule, listener: undefined, fault })));
});

/** Whichever controller takes the Ingress. */
const slipsCompiler = compilerOf('Ingress', (ingress, _, out) => {
  out.faults.push(...strayDashes(ingress));
});

function assumedClass(id: Id, because: string): FrontDoor {
  const assumption = `${label(id)} can't be seen, because ${because}. Its controller is taken to follow the Ingress specification.`;
  return {
    id,
    dialect: SPECIFICATION_FLAVOUR.dialect,
    addresses: [],
    assumed: true,
    assumptions: [assumption],
  };
}

export const ingressCompilers: readonly Compiler[] = [
  classCompiler,
  ingressCompiler,
  slipsCompiler,
  rulelessIngress,
];
