import { area, parseWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';

const EAST = 'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0))';
const tool = (name, ids, args, switches) => ({ op: 'tool', layer: 'parcels', tool: name, ids, args, ...switches });

async function setUp() {
  const project = await createTestProject([PARCELS, { ...PARCELS, id: 'zones' }]);
  await project.commit([
    { op: 'insert', layer: 'parcels', geometry: SQUARE },
    { op: 'insert', layer: 'parcels', geometry: EAST },
    { op: 'insert', layer: 'zones', geometry: EAST },
  ]);
  const shape = async (layer, id) =>
    (await project.owner.get(`${project.path}/layers/${layer}/features/${id}?geometry=wkt`)).geometry;
  return { ...project, shape };
}

const CUT = { blade: 'LINESTRING (-1 4, 10 4)' };
const NODED_EAST = 'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 4, 10 0))';

test('without switches, a tool changes only the features that it names', async () => {
  const { commit, shape } = await setUp();
  await commit([tool('splitFeatures', [1], CUT)]);
  expect(await shape('parcels', 2)).toBe(EAST);
});

test('with topological, neighbours in every layer gain the vertex where a cut lands on them', async () => {
  const { commit, shape } = await setUp();
  await commit([tool('splitFeatures', [1], CUT, { topological: true })]);
  expect(await shape('parcels', 2)).toBe(NODED_EAST);
  expect(await shape('zones', 1)).toBe(NODED_EAST);
});

test('with topological, a read-only layer stays as it is', async () => {
  const { owner, path, commit, shape } = await setUp();
  await owner.patch(`${path}/layers/zones`, { readOnly: true });
  await commit([tool('splitFeatures', [1], CUT, { topological: true })]);
  expect(await shape('parcels', 2)).toBe(NODED_EAST);
  expect(await shape('zones', 1)).toBe(EAST);
});

test('with avoidOverlap, a moved polygon is cut back, also to one that the batch has just added', async () => {
  const { commit, shape } = await setUp();
  await commit([
    { op: 'insert', layer: 'parcels', geometry: 'POLYGON ((0 10, 20 10, 20 20, 0 20, 0 10))' },
    tool('translate', [1], { dx: 4, dy: 3 }, { avoidOverlap: true }),
  ]);
  expect(area(parseWkt(await shape('parcels', 1)))).toBe(6 * 7);
});

test('cleanCoverage makes the features that it names share their boundary, and changes nothing the second time', async () => {
  const { commit, shape } = await setUp();
  await commit([{ op: 'insert', layer: 'parcels', geometry: 'POLYGON ((20.2 0, 30 0, 30 5, 19.9 5, 20.2 0))' }]);
  const cleaned = ['POLYGON ((10 0, 20 0, 19.9 5, 20 10, 10 10, 10 0))', 'POLYGON ((20 0, 30 0, 30 5, 19.9 5, 20 0))'];
  for (const _ of [1, 2]) {
    await commit([tool('cleanCoverage', [2, 3], { tolerance: 0.5 })]);
    expect([await shape('parcels', 2), await shape('parcels', 3)]).toEqual(cleaned);
  }
});

test('with topological, a boundary moves in every layer, and what that pulls is read and follows too', async () => {
  const { owner, path, commit, shape } = await setUp();
  await owner.post(`${path}/layers`, { ...PARCELS, id: 'pipes', geometryType: 'LINESTRING' });
  await commit([
    { op: 'insert', layer: 'pipes', geometry: 'LINESTRING (10 10, 10 1010)' },
    { op: 'insert', layer: 'pipes', geometry: 'LINESTRING (10 510, 500 510)' },
  ]);
  await commit([tool('translate', [1], { dx: 2, dy: 0 }, { topological: true })]);
  expect(await shape('parcels', 2)).toBe('POLYGON ((12 0, 20 0, 20 10, 12 10, 12 0))');
  expect(await shape('zones', 1)).toBe('POLYGON ((12 0, 20 0, 20 10, 12 10, 12 0))');
  expect(await shape('pipes', 1)).toBe('LINESTRING (12 10, 11 510, 10 1010)');
  expect(await shape('pipes', 2)).toBe('LINESTRING (11 510, 500 510)');
});

test('with topological, an edit that a neighbour cannot follow is refused', async () => {
  const { commit, shape } = await setUp();
  const moving = commit([tool('moveVertex', [1], { vertex: 2, to: [30, 5] }, { topological: true })]);
  await expect(moving).rejects.toThrow(/cannot_follow/);
  expect(await shape('parcels', 1)).toBe(SQUARE);
});
