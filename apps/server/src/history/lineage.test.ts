import { draftId } from '@metes/model';
import { expect, onTestFinished, test } from 'vitest';
import { geometryOf, Teammate } from '../testing/teammate.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';

const layer = 'parcels';
const EAST = 'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0))';
const tool = (name, ids, args) => ({ op: 'tool', layer, tool: name, ids, args });
const split = (id, x) => tool('splitFeatures', [id], { blade: `LINESTRING (${x} -1, ${x} 11)` });

async function setUp() {
  const project = await createTestProject();
  await project.commit([SQUARE, EAST].map((geometry) => ({ op: 'insert', layer, geometry })));
  const lineage = (id) => project.owner.get(`${project.path}/layers/${layer}/features/${id}/lineage`);
  return { ...project, lineage };
}

test('a piece names the feature that it was split from, which names it in turn', async () => {
  const { commit, lineage } = await setUp();
  await commit([split(1, 3)]);
  expect(await lineage(3)).toEqual({ parents: [{ id: 1, commit: 2 }], children: [] });
  expect(await lineage(1)).toEqual({ parents: [], children: [{ id: 3, commit: 2 }] });
});

test('a feature that was merged away names the one that took its ground', async () => {
  const { commit, lineage } = await setUp();
  await commit([tool('merge', [1, 2])]);
  expect(await lineage(1)).toEqual({ parents: [{ id: 2, commit: 2 }], children: [] });
  expect(await lineage(2)).toEqual({ parents: [], children: [{ id: 1, commit: 2 }] });
});

test('a dry run and a copy leave no lineage, and a feature that never was has none to read', async () => {
  const { owner, path, commit, lineage } = await setUp();
  await owner.post(`${path}/commits`, { edits: [split(1, 3)], dryRun: true });
  await commit([{ op: 'insert', layer, geometry: SQUARE }]);
  expect(await lineage(1)).toEqual({ parents: [], children: [] });
  expect((await owner.send('GET', `${path}/layers/${layer}/features/99/lineage`)).status).toBe(404);
});

test("a session's save keeps the parents, and a piece that was never saved hands on its own", async () => {
  const { owner, path, lineage } = await setUp();
  const ana = await Teammate.join(owner, path);
  onTestFinished(() => ana.disconnect());
  const piece = draftId('piece');
  const strip = (from, to) => geometryOf(`POLYGON ((${from} 0, ${to} 0, ${to} 10, ${from} 10, ${from} 0))`);
  ana.edit(
    'Split',
    { op: 'update', layer, id: 1, geometry: strip(0, 7) },
    { op: 'insert', layer, id: piece, geometry: strip(7, 10), properties: {}, parents: [1] },
  );
  ana.edit(
    'Merge',
    { op: 'update', layer, id: 2, geometry: strip(7, 20), parents: [piece] },
    { op: 'delete', layer, id: piece },
  );
  await ana.settle();
  expect((await ana.save()).body.commit).toBe(2);
  expect((await lineage(2)).parents).toEqual([{ id: 1, commit: 2 }]);
});
