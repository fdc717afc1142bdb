import { listed } from '@/lib/base/text/sentence';
import type { Backend } from '@/lib/model/backend';
import type { Respond } from '@/lib/model/filter';
import { configuring } from '../../static/amend';
import { isOn } from '../../static/options';
import { nestsInternalServices } from '../../static/version';
import type { Build } from '../build';
import { dropped } from '../reference-faults';
import type { Reference } from '../references';
import { outsideDashboard } from './dashboard';

const SERVICES = [
  { name: 'api@internal', needs: 'api', status: 200, what: "Traefik's own API and dashboard" },
  { name: 'dashboard@internal', needs: 'api', status: 200, what: "Traefik's dashboard" },
  { name: 'ping@internal', needs: 'ping', status: 200, what: "Traefik's health check" },
  {
    name: 'prometheus@internal',
    needs: 'metrics.prometheus',
    status: 200,
    what: "Traefik's metrics",
  },
  { name: 'rest@internal', needs: 'providers.rest', status: 200, what: "Traefik's REST provider" },
  {
    name: 'acme-http@internal',
    needs: 'certificatesResolvers',
    status: 404,
    what: 'ACME challenges',
  },
  {
    name: 'noop@internal',
    status: 418,
    what: 'nothing: noop@internal is meant to follow a redirect',
  },
];

/** The answer of one of the services that Traefik has built in. */
export function internalAnswer(name: string): Respond | undefined {
  const service = SERVICES.find((one) => one.name === name);
  return (
    service && {
      type: 'respond',
      status: service.status,
      service: name,
      reason: `It serves ${service.what}.`,
    }
  );
}

export function internalBackend(build: Build, { written: name, at }: Reference): Backend[] {
  const { options, assumed } = build.installation;
  const answer = internalAnswer(name);
  const needs = SERVICES.find((one) => one.name === name)?.needs;
  const isOff = needs && !assumed && !isOn(options, needs);
  if (!answer || isOff) {
    const advice = isOff
      ? `Turn on ${needs}.`
      : `There are ${listed(
          SERVICES.map((one) => one.name),
          'and',
          7,
        )}.`;
    build.drop(
      {
        code: 'traefik-service-not-found',
        stage: 'backend',
        severity: 'error',
        origin: at,
        message: `${dropped(build.route)}, since it has no service ${name}. ${advice}`,
        remedies: () =>
          isOff ? configuring(`Turn on Traefik's ${needs}`, options, needs, true) : [],
      },
      'server',
    );
  }
  const filters = [
    ...(name === 'api@internal' ? outsideDashboard(build, at) : []),
    ...(answer ? [{ ...answer, origin: at, name }] : []),
  ];
  return [
    { origin: at, target: `TraefikService/${name}`, share: 1, filters, pods: { state: 'none' } },
  ];
}

/** Older versions know their own services only where a router names one directly. */
export function refuseNestedInternal(build: Build, { written: name, at }: Reference) {
  if (!internalAnswer(name) || nestsInternalServices(build.installation.version)) return;
  build.drop(
    {
      code: 'traefik-service-invalid',
      stage: 'backend',
      severity: 'error',
      origin: at,
      message: `${dropped(build.route)}, since this version takes ${name} only as the one service of a route. Give it a route of its own, or move to Traefik 2.11.14, 3.2.1 or later.`,
    },
    'server',
  );
}
