import { secretsFor } from '@/lib/apis/certificates/secrets-for-host';
import { isMapping } from '@/lib/base/data';
import { annotationField } from '@/lib/base/field';
import {
  type Amender,
  at,
  describeWanted,
  type Site,
  type WantedPath,
  written,
} from '@/lib/editing/amender';
import type { Remedy } from '@/lib/model/fault';
import type { Listener } from '@/lib/model/front-door';
import { appending, removing, setting, together } from '@/lib/model/remedy';
import { parseId } from '@/lib/objects/snapshot/id';
import { isKind } from '@/lib/objects/snapshot/resource';
import { CLASS_ANNOTATION } from './class';

const PATH_TYPES = { exact: 'Exact', segments: 'Prefix', regex: 'ImplementationSpecific' };

export const ingressAmender: Amender = {
  handles: ({ route }) => route.kind === 'Ingress',
  addHost(site, host) {
    const block = hostBlockOf(site);
    const spec = block && written(site, block);
    if (!isMapping(spec)) return [];
    const others = Object.entries(spec).filter(([key]) => key !== 'host');
    const twin = { host, ...Object.fromEntries(others) };
    return [appending(`Serve these paths for ${host} too`, at(site, 'spec.rules'), twin)];
  },
  replaceHost(site, { test }, host) {
    const block = hostBlockOf(site);
    if (!block || !('value' in test)) return [];
    const title = `Use host ${host}`;
    const fields = [`${block}.host`, ...tlsHostFields(site, test.value)];
    return [together(title, ...fields.map((field) => setting(title, at(site, field), host)))];
  },
  addPath(site, _, path) {
    const { field } = site.rule.origin;
    const entry = written(site, field);
    if (!isPathEntry(field) || !isMapping(entry)) return [];
    const twin = { ...entry, path: path.value, pathType: PATH_TYPES[path.kind] };
    const paths = at(site, field.replace(/\[\d+\]$/, ''));
    return [appending(`Also match ${describeWanted(path)}`, paths, twin)];
  },
  replacePath: (site, _, path) => pathSetting(site, site.rule.origin.field, path),
  join: switchClass,
  moveTo: switchClass,
  certify(site, host) {
    const { model, route } = site;
    const tls = isKind(route, 'Ingress') ? (route.body.spec?.tls ?? []) : [];
    const position = tls.findIndex(({ hosts }) => hosts?.length === 1 && hosts[0] === host);
    return secretsFor(model, route.namespace, host).map((secretName) => {
      const title = `Serve the certificate in Secret ${route.namespace}/${secretName} for ${host}`;
      return position < 0
        ? appending(title, at(site, 'spec.tls'), { hosts: [host], secretName })
        : setting(title, at(site, `spec.tls[${position}].secretName`), secretName);
    });
  },
};

const isPathEntry = (field: string) => /\.paths\[\d+\]$/.test(field);

function hostBlockOf({ rule }: Site): string | undefined {
  return /^spec\.rules\[\d+\]/.exec(rule.origin.field)?.[0];
}

function tlsHostFields({ route }: Site, host: string): string[] {
  const tls = isKind(route, 'Ingress') ? (route.body.spec?.tls ?? []) : [];
  return tls.flatMap(({ hosts = [] }, entry) =>
    hosts.flatMap((one, position) => (one === host ? `spec.tls[${entry}].hosts[${position}]` : [])),
  );
}

/** `entry` is the field of one of `paths`. */
export function pathSetting(site: Site, entry: string, path: WantedPath): Remedy[] {
  if (!isPathEntry(entry)) return [];
  const title = `Match ${describeWanted(path)}`;
  return [
    together(
      title,
      setting(title, at(site, `${entry}.path`), path.value),
      setting(title, at(site, `${entry}.pathType`), PATH_TYPES[path.kind]),
    ),
  ];
}

function switchClass(site: Site, listener: Listener): Remedy[] {
  const door = site.model.door(listener.door);
  if (!door || door.id === site.rule.door) return [];
  const annotation = at(site, annotationField(CLASS_ANNOTATION));
  return [door.id, ...(door.aliases ?? [])]
    .map(parseId)
    .filter(({ kind }) => kind === 'IngressClass')
    .map(({ name }) => {
      const title = `Move the Ingress to class ${name}`;
      return together(
        title,
        setting(title, at(site, 'spec.ingressClassName'), name),
        removing(title, annotation),
      );
    });
}
