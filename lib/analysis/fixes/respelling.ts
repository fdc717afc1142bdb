import { isMapping, valueAt } from '@/lib/base/data';
import { type FieldPath, formatField, parseField } from '@/lib/base/field';
import type { Cluster } from '@/lib/model/cluster';
import type { Fault, Remedy } from '@/lib/model/fault';
import type { Origin } from '@/lib/model/origin';
import { setting } from '@/lib/model/remedy';
import type { Resource } from '@/lib/objects/snapshot/resource';

/** A field that the API server would refuse, with what validation says of it. */
interface Slip {
  cluster: Cluster;
  resource: Resource;
  origin: Origin;
  path: FieldPath;
  name: string;
  value: unknown;
  message: string;
}

const slips: readonly ((slip: Slip) => Remedy[])[] = [
  misspeltField,
  misplacedField,
  misspeltValue,
  wrongType,
  untidyText,
  missingPathType,
  missingPort,
  portByName,
  bareLabels,
];

/** Guesses at what a refused field should have been. Validation and the proof weed out wrong ones. */
export function respellings(
  cluster: Cluster,
  resource: Resource,
  { origin, message }: Fault,
): Remedy[] {
  const path = parseField(origin.field);
  const name = String(path.findLast((key) => typeof key === 'string'));
  const slip = {
    cluster,
    resource,
    origin,
    path,
    name,
    value: valueAt(resource.raw, path),
    message,
  };
  return path.length ? slips.flatMap((remediesOf) => remediesOf(slip)) : [];
}

const isUnknownField = ({ message }: Slip) => message.includes('There is no field');
const suggestionIn = ({ message }: Slip) => /Did you mean (\S+)\?/.exec(message)?.[1];

function moving(title: string, { resource, origin, value }: Slip, to: FieldPath): Remedy[] {
  if (valueAt(resource.raw, to) !== undefined) return [];
  const { edits } = setting(title, { ...origin, field: formatField(to) }, value);
  return [{ title, edits: [...edits, { type: 'remove', ...origin }] }];
}

function misspeltField(slip: Slip): Remedy[] {
  const meant = isUnknownField(slip) && suggestionIn(slip);
  if (!meant) return [];
  const to = [...slip.path.slice(0, -1), ...meant.split('.')];
  return moving(`Rename ${slip.name} to ${meant}`, slip, to);
}

function misplacedField(slip: Slip): Remedy[] {
  const { resource, path, name, message } = slip;
  const here = path.slice(0, -1);
  if (message.includes('one level further out')) {
    const outer = here.slice(0, typeof here.at(-1) === 'number' ? -2 : -1);
    return moving(`Move ${name} one level out`, slip, [...outer, name]);
  }
  const child = /It belongs under (\w+)/.exec(message)?.[1];
  if (!child) return [];
  const inner = valueAt(resource.raw, [...here, child]);
  if (Array.isArray(inner) && inner.length !== 1) return [];
  const to = [...here, child, ...(Array.isArray(inner) ? [0] : []), name];
  return moving(`Move ${name} under ${child}`, slip, to);
}

function misspeltValue(slip: Slip): Remedy[] {
  const meant = !isUnknownField(slip) && suggestionIn(slip);
  return meant ? [setting(`Set ${slip.name} to ${meant}`, slip.origin, meant)] : [];
}

function wrongType({ origin, name, value, message }: Slip): Remedy[] {
  if (typeof value === 'string' && message.includes('Remove the quotes')) {
    const plain = /^(true|false)$/.test(value) ? value === 'true' : Number(value);
    return [setting(`Write ${name} without quotes`, origin, plain)];
  }
  if (message.includes('Put it in quotes'))
    return [setting(`Put ${name} in quotes`, origin, String(value))];
  if (message.includes('must be a list') && value)
    return [setting(`Make ${name} a list`, origin, [value])];
  const isWrapped =
    Array.isArray(value) && value.length === 1 && /must be (a mapping|text)/.test(message);
  if (isWrapped) return [setting(`Write ${name} without the list`, origin, value[0])];
  if (name === 'port' && !isMapping(value) && value && message.includes('must be a mapping')) {
    const key = typeof value === 'number' ? 'number' : 'name';
    return [setting(`Write the port as port.${key}`, origin, { [key]: value })];
  }
  return [];
}

/** A hostname pasted from a URL, or a path without its slash. */
function untidyText({ origin, path, name, value }: Slip): Remedy[] {
  if (typeof value !== 'string') return [];
  if (/^host(name)?s?$/.test(name)) {
    const host = value
      .trim()
      .toLowerCase()
      .replace(/^\w+:\/\/|\.?(:\d+)?(\/.*)?$/g, '');
    return host && host !== value ? [setting(`Write the host as ${host}`, origin, host)] : [];
  }
  const isPath = name === 'path' || (name === 'value' && path.at(-2) === 'path');
  const tidy = `/${value.trim()}`.replace(/\/+/g, '/');
  return isPath && tidy !== value ? [setting(`Write the path as ${tidy}`, origin, tidy)] : [];
}

function missingPathType({ origin, name, value }: Slip): Remedy[] {
  return name === 'pathType' && value === undefined
    ? [setting('Set pathType to Prefix', origin, 'Prefix')]
    : [];
}

function missingPort({ cluster, resource, origin, path, message }: Slip): Remedy[] {
  const end = path.findLastIndex((key, n) => key === 'service' || path[n - 1] === 'backendRefs');
  if (end < 0 || !/needs a (port|number)|port is required/.test(message)) return [];
  const at = path.slice(0, end + 1);
  const [name, namespace = resource.namespace] = ['name', 'namespace'].map((key) =>
    valueAt(resource.raw, [...at, key]),
  );
  const [only, other] =
    cluster.get('Service', String(namespace), String(name))?.body.spec.ports ?? [];
  if (!only || other) return [];
  const value = resource.kind === 'Ingress' ? { number: only.port } : only.port;
  return [
    setting(`Use port ${only.port}`, { ...origin, field: formatField([...at, 'port']) }, value),
  ];
}

function portByName({ cluster, resource, origin, path, name, value }: Slip): Remedy[] {
  if (name !== 'port' || typeof value !== 'string') return [];
  const [service, namespace = resource.namespace] = ['name', 'namespace'].map((key) =>
    valueAt(resource.raw, [...path.slice(0, -1), key]),
  );
  return (cluster.get('Service', String(namespace), String(service))?.body.spec.ports ?? [])
    .filter((port) => port.name === value)
    .map(({ port }) => setting(`Use port ${port}, which is named ${value}`, origin, port));
}

/** A label selector written as a Service's is. */
function bareLabels(slip: Slip): Remedy[] {
  const { path, name } = slip;
  if (!isUnknownField(slip) || path.at(-2) !== 'selector') return [];
  return moving(`Move ${name} under matchLabels`, slip, [
    ...path.slice(0, -1),
    'matchLabels',
    name,
  ]);
}
