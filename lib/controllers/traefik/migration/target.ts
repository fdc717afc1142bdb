import type { TargetProxy } from '@/lib/apis/gateway-api/migration/parts';
import { Model } from '@/lib/model/model';
import { label } from '@/lib/objects/snapshot/id';
import { type Installation, installationAt, installations } from '../compile/installation';
import { configuring } from '../static/amend';
import { since } from '../static/version';
import { isEverywhere, keepingTraefikServices, middlewareFor } from './middlewares';

const GATEWAY_PROVIDER = 'providers.kubernetesGateway';

/** The entry points of Traefik's Helm chart, for a Traefik that is not installed yet. */
const CHART_PORTS = new Map([
  [80, 8000],
  [443, 8443],
]);

export function sharedProxy(model: Model, door = ''): TargetProxy {
  const traefik = installationAt(model.cluster, door) ?? installations(model.cluster)[0];
  return {
    door: traefik?.id,
    namespaces: traefik?.gateway.namespaces ?? [],
    portFor: (dialled) =>
      (traefik
        ? traefik.entryPoints.find(({ ports }) => ports.includes(dialled))?.port
        : CHART_PORTS.get(dialled)) ?? dialled,
    obstacleTo(protocol) {
      if (protocol === 'UDP')
        return 'Traefik serves no UDPRoute. Keep it, or migrate it to a class of another controller.';
      return protocol === 'TCP' && traefik && !traefik.gateway.experimentalChannel
        ? `Traefik serves a TCPRoute only with ${GATEWAY_PROVIDER}.experimentalChannel. Turn that on, and migrate again.`
        : undefined;
    },
    preparation: traefik && preparationOf(traefik),
    extensionFor(filter, namespace) {
      const found = middlewareFor(
        model,
        filter,
        namespace,
        traefik?.crd.allowCrossNamespace ?? false,
      );
      return (
        found && {
          ref: { group: 'traefik.io', kind: 'Middleware', name: found.name },
          needs: found.needs,
        }
      );
    },
    keptBackends: (backends) => keepingTraefikServices(model, backends),
    isEverywhere: (filter) => isEverywhere(model, filter),
  };
}

function preparationOf({
  id,
  version,
  gateway,
  options,
}: Installation): TargetProxy['preparation'] {
  const steps = [
    !since(version, 3, 1) && 'upgrade it to version 3.1 or later',
    !gateway.isOn && `turn on ${GATEWAY_PROVIDER}`,
  ].filter(Boolean);
  if (!steps.length) return undefined;
  return {
    edits: gateway.isOn ? [] : (configuring('', options, GATEWAY_PROVIDER, true)[0]?.edits ?? []),
    describe: (route) =>
      `The Traefik of ${label(id)} does not serve these routes yet. Before you delete ${label(route)}, ${steps.join(' and ')}. The comparison takes that as done.`,
  };
}
