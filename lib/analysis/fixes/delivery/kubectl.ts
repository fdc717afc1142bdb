import { deepEqual } from '@/lib/base/collections/equal';
import { uniqueBy } from '@/lib/base/collections/group';
import { valueAt } from '@/lib/base/data';
import type { FieldPath } from '@/lib/base/field';
import type { ShellCommand } from '@/lib/base/text/shell-script';
import { shellQuote } from '@/lib/base/text/shell-words';
import { Kinds } from '@/lib/objects/kinds/kinds';
import type { Step } from '@/lib/objects/manifests/patch';
import { resourceFrom, WORKLOADS } from '@/lib/objects/manifests/resource-from';
import { writeYaml } from '@/lib/objects/manifests/write-yaml';
import { blindSpot, type Coverage } from '@/lib/objects/snapshot/coverage';
import { parseId } from '@/lib/objects/snapshot/id';
import type { Resource } from '@/lib/objects/snapshot/resource';
import { withStep, writtenData } from '../patch/step';
import type { Work } from './work';

const OPERATIONS = { set: 'add', insert: 'add', append: 'add', remove: 'remove' } as const;

/** What is referred to comes first, and what goes, last. */
export function kubectlCommands(
  kinds: Kinds,
  coverage: Coverage,
  works: readonly Work[],
): ShellCommand[] {
  const order = ['create', 'edit', 'delete'];
  const sorted = works
    .flatMap((work) => acrossGroups(kinds, work))
    .sort((a, b) => order.indexOf(a.type) - order.indexOf(b.type));
  return [
    ...sorted.flatMap((work) => (work.type === 'delete' ? unchanged(coverage, work.held) : [])),
    ...sorted.flatMap((work) => commandsFor(coverage, work)),
  ];
}

/** `kubectl delete` takes no condition, so a patch that only tests comes before it. */
function unchanged(coverage: Coverage, held: Resource): ShellCommand[] {
  const tests = ['uid', 'generation'].flatMap((key) => {
    const value = valueAt(held.raw, ['metadata', key]);
    return value ? { op: 'test', path: `/metadata/${key}`, value } : [];
  });
  const patch = ['--type=json', '-p', JSON.stringify(tests)];
  return tests.length ? [{ line: kubectlOn(coverage, held, 'patch', ...patch) }] : [];
}

/** A command about one object: `kubectl --context=prod -n shop VERB httproute.GROUP/cart …`. */
export function kubectlOn(coverage: Coverage, held: Resource, verb: string, ...rest: string[]) {
  const { namespace, name, group, raw } = held;
  const kind = [String(raw.kind).toLowerCase(), group].filter(Boolean).join('.');
  const scope = namespace ? ['-n', namespace] : [];
  return kubectl(coverage, ...scope, ...verb.split(' '), `${kind}/${name}`, ...rest);
}

function kubectl({ access }: Coverage, ...words: string[]): string {
  const flags = Object.entries(access ?? {}).map(([flag, value]) => `--${flag}=${value}`);
  return ['kubectl', ...flags, ...words].map(shellQuote).join(' ');
}

/** No patch moves an object to another API group. */
export function acrossGroups(kinds: Kinds, work: Work): Work[] {
  if (work.type !== 'edit') return [work];
  const { held, steps } = work;
  const moved = resourceFrom(kinds, steps.reduce(withStep, writtenData(held)), 'overlay');
  if (!moved || moved.group === held.group) return [work];
  return [
    { type: 'create', object: moved.id, manifest: moved.raw },
    { type: 'delete', held },
  ];
}

function commandsFor(coverage: Coverage, work: Work): ShellCommand[] {
  switch (work.type) {
    case 'create': {
      const { kind, namespace } = parseId(work.object);
      // Where it may exist unseen, only these fields are set. Elsewhere, nothing is overwritten.
      const verb = blindSpot(coverage, kind, namespace)
        ? ['apply', '--server-side', '--field-manager=routescope']
        : ['create'];
      return [{ line: kubectl(coverage, ...verb, '-f', '-'), input: writeYaml(work.manifest) }];
    }
    case 'delete':
      return [{ line: kubectlOn(coverage, work.held, 'delete') }];
    case 'edit': {
      const { held, steps } = work;
      const ofEnv = steps.filter(({ path }) => WORKLOADS.has(held.kind) && path.includes('env'));
      const others = steps.filter((step) => !ofEnv.includes(step));
      const patch = ['--type=json', '-p', jsonPatch(others)];
      return [
        ...(others.length ? [{ line: kubectlOn(coverage, held, 'patch', ...patch) }] : []),
        ...envCommands(coverage, held, ofEnv),
      ];
    }
  }
}

/** The API server reads a test for null as one for an absent field. */
function jsonPatch(steps: readonly Step[]): string {
  const tested = new Set<string>();
  const operations = steps.flatMap(({ type, path, value, tests }) => {
    const fresh = tests
      .map((test) => ({ op: 'test', path: pointer(test.path), value: test.value }))
      .filter((test) => !tested.has(JSON.stringify(test)));
    for (const test of fresh) tested.add(JSON.stringify(test));
    const op = type === 'set' && typeof path.at(-1) === 'number' ? 'replace' : OPERATIONS[type];
    const at = pointer(type === 'append' ? [...path, '-'] : path);
    // Entries move up or down, so the same test would be of another one.
    if (type === 'insert' || type === 'remove') tested.clear();
    return [...fresh, { op, path: at, ...(type !== 'remove' && { value }) }];
  });
  return JSON.stringify(operations);
}

function pointer(path: FieldPath): string {
  return path.map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}

/** Only some of a container's variables are held, so their places are not known. Their names are. */
function envCommands(coverage: Coverage, held: Resource, steps: readonly Step[]): ShellCommand[] {
  const after = steps.reduce<unknown>(withStep, held.raw);
  const containers = steps.map(({ path }) => path.slice(0, path.indexOf('env')));
  return uniqueBy(containers, String).map((at) => {
    const variablesIn = (data: unknown) =>
      new Map(
        [valueAt(data, [...at, 'env']) ?? []]
          .flat()
          .map((one) => [String(valueAt(one, ['name'])), valueAt(one, ['value'])]),
      );
    const [was, is] = [variablesIn(held.raw), variablesIn(after)];
    const words = [
      ...[...is].flatMap(([name, value]) =>
        deepEqual(was.get(name), value) ? [] : `${name}=${value}`,
      ),
      ...[...was.keys()].flatMap((name) => (is.has(name) ? [] : `${name}-`)),
    ];
    const container = String(valueAt(held.raw, [...at, 'name']));
    return { line: kubectlOn(coverage, held, 'set env', '-c', container, ...words) };
  });
}
