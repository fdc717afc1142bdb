import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { withValue } from '@/lib/base/data';
import { after } from '@/lib/editing/design/workspace';
import { compile, KINDS } from '@/lib/engine';
import { formEdits } from '@/lib/features/design/forms/edits';
import { resourceFrom } from '@/lib/objects/manifests/resource-from';
import { Snapshot } from '@/lib/objects/snapshot/snapshot';
import { draftOn, listener, svc, WHOLE_TOWN } from '@/lib/testing/design';
import { fieldsOf, walk } from '@/lib/testing/design-walk';
import { modelOf } from '@/lib/testing/scenario';
import { type Cluster, startCluster } from '../harness/cluster';
import { hasTools } from '../harness/tools';

const NAMESPACES = ['shop', 'data', 'infra'];
const WRITTEN = [
  'Gateway',
  'HTTPRoute',
  'GRPCRoute',
  'TLSRoute',
  'TCPRoute',
  'UDPRoute',
  'ReferenceGrant',
  'Ingress',
  'IngressRoute',
  'Middleware',
];

describe.skipIf(!hasTools('kubernetes'))('the designer, held to a real API server', () => {
  let cluster: Cluster;
  let walks;

  beforeAll(async () => {
    cluster = await startCluster();
    for (const name of NAMESPACES) await cluster.kubectl(['create', 'namespace', name]);
    const move = fc.array(fc.nat(), { minLength: 7, maxLength: 7 });
    const town = modelOf(WHOLE_TOWN);
    walks = fc
      .sample(fc.array(move, { minLength: 30, maxLength: 30 }), {
        seed: 1,
        numRuns: 30,
        unbiased: true,
      })
      .map((moves) => walk(town, moves, NAMESPACES));
    // Few pairs of parts make a UDPRoute, or attach and move a route, and chance may miss them.
    const draft = draftOn(town);
    const cart = 'HTTPRoute/shop/cart';
    const rare = [
      [svc('data/dns'), listener('udp')],
      [svc('shop/cart'), listener('http')],
      [{ type: 'link', object: cart, field: 'spec.parentRefs[0]' }, listener('https')],
      [listener('http'), { type: 'route', id: cart }],
    ];
    walks.push({ draft, done: rare.flatMap(([part, onto]) => draft.drop(part, onto).done) });
  });
  afterAll(() => cluster?.stop());

  /** The objects as the API server would store them. */
  async function dryRun(manifests: string) {
    const args = ['create', '--dry-run=server', '--validate=strict', '-o', 'json', '-f', '-'];
    const printed = await cluster.kubectl(args, manifests);
    return JSON.parse(`[${printed.replace(/^}\n{/gm, '},{')}]`);
  }

  const everyDraft = () => walks.map(({ draft }) => draft.text).join('---\n');

  test('any sequence of operations gives manifests that it accepts', async () => {
    const drafted = walks.flatMap(({ draft }) => draft.workspace.drafted);
    expect(drafted.flatMap(({ refusals }) => refusals)).toEqual([]);
    const accepted = await dryRun(everyDraft());
    expect(accepted).toHaveLength(drafted.length);

    // The walks must reach every kind and every gesture, or the above says little.
    expect(accepted.map(({ kind }) => kind)).toEqual(expect.arrayContaining(WRITTEN));
    const told = walks.flatMap(({ done }) => done);
    const unseen = [
      'Drafted',
      'Gave',
      'Added filter',
      'Added a match',
      'Connected',
      'Moved',
      'Removed',
      'Renamed',
      'Added the ReferenceGrant',
      'Fill',
    ].filter((start) => !told.some((words) => words.startsWith(start)));
    expect(unseen).toEqual([]);
  });

  test('opening a stored object and changing one field changes nothing else that it stores', async () => {
    const cases = (await dryRun(everyDraft())).flatMap((stored, index) => {
      const resource = resourceFrom(KINDS, stored, 'cluster');
      const draft = draftOn(compile(Snapshot.of(KINDS, [{ type: 'put', resource }])));
      draft.act({ type: 'open', object: resource.id });
      expect(draft.text).not.toMatch(/^status:|managedFields|uid:|creationTimestamp/m);

      const { workspace } = draft;
      const [opened] = workspace.drafted;
      const boxes = fieldsOf(opened).filter(({ control, value }) => control === 'text' && value);
      const box = boxes[index % boxes.length];
      if (!box) return [];
      const value = `${box.value}x`;
      const changed = after(workspace, formEdits(opened, [[box.path, value]], box.kept));
      if (changed.drafted[0].refusals.length) return [];
      return { text: changed.text, wanted: withValue(stored, box.path, value) };
    });
    expect(cases.length).toBeGreaterThan(100);

    const essence = ({ spec, metadata: { name, namespace, labels, annotations } }) => ({
      name,
      namespace,
      labels,
      annotations,
      spec,
    });
    const stored = await dryRun(cases.map(({ text }) => text).join('---\n'));
    expect(stored.map(essence)).toEqual(cases.map(({ wanted }) => essence(wanted)));
  });
});
