import { secretsFor } from '@/lib/apis/certificates/secrets-for-host';
import { isMapping, withValue } from '@/lib/base/data';
import { parseField } from '@/lib/base/field';
import {
  type Amender,
  at,
  describeWanted,
  type Site,
  type WantedPath,
  written,
} from '@/lib/editing/amender';
import { mapping } from '@/lib/editing/old-spelling';
import type { Remedy } from '@/lib/model/fault';
import type { Condition } from '@/lib/model/match';
import { appending, setting, together } from '@/lib/model/remedy';

const isRoot = (site: Site) => written(site, 'spec.virtualhost') !== undefined;

export const amender: Amender = {
  handles: ({ route }) => route.kind === 'HTTPProxy',
  replaceHost: (site, _, host) =>
    isRoot(site) ? [setting(`Use host ${host}`, at(site, 'spec.virtualhost.fqdn'), host)] : [],
  replacePath(site, old, path) {
    const own = ownCondition(site, old, path);
    return own ? [setting(`Match ${describeWanted(path)}`, at(site, own.field), own.value)] : [];
  },
  addPath(site, beside, path) {
    const own = ownCondition(site, beside, path);
    const route = written(site, site.rule.origin.field);
    if (!own || !isMapping(route)) return [];
    const twin = withValue(route, parseField(own.field).slice(3), own.value);
    return [appending(`Also match ${describeWanted(path)}`, at(site, 'spec.routes'), twin)];
  },
  replacePair: (site, { field }, name, value) =>
    field && written(site, `${field}.exact`) !== undefined
      ? [
          together(
            `Match ${name}: ${value}`,
            setting('', at(site, `${field}.name`), name),
            setting('', at(site, `${field}.exact`), value),
          ),
        ]
      : [],
  join: (site, { protocol }, { host }) =>
    protocol === 'HTTPS' && written(site, 'spec.virtualhost.tls') === undefined
      ? certify(site, host)
      : [],
  certify,
};

function certify(site: Site, host: string): Remedy[] {
  const { model, route } = site;
  return (isRoot(site) ? secretsFor(model, route.namespace, host) : []).map((name) =>
    setting(
      `Serve the certificate in Secret ${route.namespace}/${name} for ${host}`,
      at(site, 'spec.virtualhost.tls.secretName'),
      name,
    ),
  );
}

/** The route's own condition that gives the wanted path, after what the includes put before it. */
function ownCondition(site: Site, { field, test }: Condition, { kind, value }: WantedPath) {
  const own = field && written(site, field);
  if (!field || typeof own !== 'string' || !('value' in test) || !test.value.endsWith(own))
    return undefined;
  const inherited = test.value.slice(0, -own.length);
  if (!value.startsWith(`${inherited}/`)) return undefined;
  const entry = field.replace(/\.\w+$/, '');
  const others = Object.entries(mapping(written(site, entry))).filter(
    ([key]) => !field.endsWith(`.${key}`),
  );
  return {
    field: entry,
    value: {
      ...Object.fromEntries(others),
      [kind === 'segments' ? 'prefix' : kind]: value.slice(inherited.length),
    },
  };
}
