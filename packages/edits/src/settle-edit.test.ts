import { area, formatWkt, parseWkt, splitFeatures } from '@metes/geometry';
import { ALL_CAPABILITIES } from '@metes/model';
import { expect, test } from 'vitest';
import { settleEdit } from './settle-edit.ts';

function worldOf(geometryType, wkts, { fields = [], properties = {}, avoid = false, role = 'editor' } = {}) {
  const layer = { id: 'a', name: 'a', geometryType, crs: 'EPSG:25832', fields, capabilities: ALL_CAPABILITIES };
  const features = new Map(
    wkts.map((wkt, i) => [i + 1, { id: i + 1, version: 0, geometry: parseWkt(wkt), properties }]),
  );
  let serial = 0;
  return {
    features,
    access: { project: 'p', username: 'me', role },
    layer: () => layer,
    feature: ({ id }) => features.get(id),
    featuresIn: () => [...features.values()],
    transform: () => (position) => position,
    isGeographic: () => false,
    newId: () => String(++serial),
    avoidedLayers: () => (avoid ? [layer] : []),
    topologicalLayers: [layer],
  };
}

function split(surroundings, id, blade) {
  const feature = surroundings.features.get(id);
  const [first, ...rest] = splitFeatures(feature.geometry, parseWkt(blade));
  const pieces = rest.map((geometry) => ({ op: 'insert', layer: 'a', geometry, parent: { feature, as: 'split' } }));
  const edit = settleEdit(
    { label: 'Split', changes: [{ op: 'update', layer: 'a', id, geometry: first }, ...pieces] },
    surroundings,
  );
  for (const change of edit.changes)
    surroundings.features.set(change.id, { ...surroundings.features.get(change.id), ...change });
  return edit;
}

const SQUARE = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';
const ringOf = ({ geometry }) => geometry.parts[0].paths[0].points;
const insert = (wkt) => ({ op: 'insert', layer: 'a', geometry: parseWkt(wkt) });

//  +---+------+
//  |   |      |
//  +---*------+   the junction is on a slope
//  +----------+
test('all three pieces of two splits hold the junction', () => {
  const surroundings = worldOf('POLYGON', [SQUARE]);
  split(surroundings, 1, 'LINESTRING (0 3, 10 4)');
  const upper = [...surroundings.features.values()].find((each) => ringOf(each).some(([, y]) => y === 10));
  split(surroundings, upper.id, `LINESTRING (${10 / 3} 0, ${10 / 3} 11)`);
  const pieces = [...surroundings.features.values()];
  const junctions = pieces.map((each) => ringOf(each).find(([x, y]) => x === 10 / 3 && y < 4));
  expect(junctions).toEqual(Array(3).fill([10 / 3, junctions[0][1]]));
  expect(pieces.reduce((sum, { geometry }) => sum + area(geometry), 0)).toBeCloseTo(100, 12);
});

test('a neighbour gains the Z of its own edge', () => {
  const west = 'POLYGON Z ((0 0 0, 10 0 0, 10 10 10, 0 10 10, 0 0 0))';
  const surroundings = worldOf('POLYGON Z', [west, 'POLYGON Z ((10 0 0, 20 0 0, 20 10 10, 10 10 10, 10 0 0))']);
  split(surroundings, 1, 'LINESTRING (-1 5, 11 5)');
  expect(formatWkt(surroundings.features.get(2).geometry)).toBe(
    'POLYGON Z ((10 0 0, 20 0 0, 20 10 10, 10 10 10, 10 5 5, 10 0 0))',
  );
});

test('a piece inherits by the policy of each field, and never a unique value', () => {
  const fields = [
    { name: 'code', type: 'text', unique: true },
    { name: 'owner', type: 'text' },
    { name: 'value', type: 'real', splitPolicy: 'ratio' },
    { name: 'state', type: 'text', splitPolicy: 'default', default: 'new' },
  ];
  const surroundings = worldOf('POLYGON', [SQUARE], {
    fields,
    properties: { code: 'P7', owner: 'Town', value: 200, state: 'old' },
  });
  const [, piece] = split(surroundings, 1, 'LINESTRING (3 -1, 3 11)').changes;
  expect(piece.properties).toEqual({ code: null, owner: 'Town', value: 2 * area(piece.geometry), state: 'new' });
});

test('a split is not cut back by an overlap that was there before', () => {
  const surroundings = worldOf('POLYGON', [SQUARE, 'POLYGON ((8 2, 15 2, 15 8, 8 8, 8 2))'], { avoid: true });
  expect(
    split(surroundings, 1, 'LINESTRING (3 -1, 3 11)')
      .changes.map(({ geometry }) => area(geometry))
      .sort(),
  ).toEqual([30, 70]);
});

test('new features of one edit avoid each other', () => {
  const changes = [insert(SQUARE), insert('POLYGON ((8 2, 15 2, 15 8, 8 8, 8 2))')];
  const edit = settleEdit({ label: 'Paste', changes }, worldOf('POLYGON', [], { avoid: true }));
  expect(edit.changes.map((change) => [area(change.geometry), ringOf(change).length])).toEqual([
    [100, 7],
    [30, 5],
  ]);
});

test.each([
  ['forbidden', { op: 'delete', layer: 'a', id: 1 }],
  ['wrong_geometry_type', insert('POINT (1 1)')],
  ['wrong_geometry_type', insert('MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((5 5, 6 5, 6 6, 5 5)))')],
])('refuses the whole edit as %s', (code, change) => {
  const surroundings = worldOf('POLYGON', [SQUARE], { role: 'contributor' });
  expect(settleEdit({ label: 'Edit', changes: [insert(SQUARE), change] }, surroundings)).toMatchObject({
    refused: true,
    code,
  });
});

test('a stored Z that the layer does not declare is not dropped', () => {
  const surroundings = worldOf('GEOMETRY', ['POINT Z (1 2 3)']);
  const changes = [{ op: 'update', layer: 'a', id: 1, geometry: parseWkt('POINT Z (4 5 3)') }];
  expect(settleEdit({ label: 'Move', changes }, surroundings)).toMatchObject({ code: 'wrong_geometry_type' });
});
