import { installationAt } from '@/lib/controllers/traefik/compile/installation';
import { isOn } from '@/lib/controllers/traefik/static/options';
import type { Fault } from '@/lib/model/fault';
import type { Model } from '@/lib/model/model';
import { label } from '@/lib/objects/snapshot/id';
import { loss } from '../loss';
import { adviceOn } from '../settings';
import type { Target } from '../target';

const OF_ENTRY_POINTS = ['proxyProtocol', 'forwardedHeaders', 'transport', 'http3'];

/** What Traefik does for all its routes by its static configuration. */
export function traefikSettingsLost({ cluster }: Model, { from }: Target): Fault[] {
  const installation = installationAt(cluster, from.id);
  if (!installation) return [];
  const sections = installation.entryPoints.flatMap(({ name }) =>
    OF_ENTRY_POINTS.map((key) => `entryPoints.${name}.${key}`),
  );
  return [...sections, 'serversTransport']
    .filter((section) => isOn(installation.options, section))
    .map((section) =>
      loss(
        'migration-setting-lost',
        { object: from.id, field: '' },
        `${section} of ${label(from.id)} is not carried over. ${adviceOn(section)}`,
      ),
    );
}
