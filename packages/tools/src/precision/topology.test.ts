import { area } from '@metes/geometry';
import { expect, test } from 'vitest';
import { draw, drive, EAST_SQUARE, layerOf, SQUARE, verticesOf } from '../testing/drive.ts';

const topological = { snapping: { topological: true } };
const avoiding = { snapping: { avoidOverlap: 'activeLayer' } };
const both = { snapping: { topological: true, avoidOverlap: 'activeLayer' } };
const corners = (user, nth) => verticesOf(user, undefined, nth).slice(1).map(String).sort();
const NODED_SQUARE = 'POLYGON ((0 0, 10 0, 10 2, 10 8, 10 10, 0 10, 0 0))';

//  +--------+
//  |      +-|----+ (15 8)
//  |      +-|----+
//  +--------+
test.each([
  ['drawing', [], (user) => user.key('3').clicks([8, 2], [15, 2], [15, 8], [8, 8]).rightClick()],
  ['a shape', [], (user) => user.run('rectangle-extent').clicks([8, 2], [15, 8])],
  ['moving a segment', ['POLYGON ((12 2, 15 2, 15 8, 12 8, 12 2))'], (user) => user.key('V').clicks([12, 3], [8, 3])],
  ['moving', ['POLYGON ((12 2, 19 2, 19 8, 12 8, 12 2))'], (user) => user.run('move').clicks([19, 2], [15, 2])],
  [
    'adding a part',
    [{ wkt: null }],
    (user) =>
      draw(user.step(({ selection }) => selection.select('a', [2])).run('add-part'), [8, 2], [15, 2], [15, 8], [8, 8]),
  ],
])('%s over a neighbour stops at it, and the neighbour gains the junctions', async (_, others, act) => {
  const user = drive({ a: layerOf('POLYGON', SQUARE, ...others) }, both);
  await act(user);
  expect(corners(user, 1)).toEqual(['10,2', '10,8', '15,2', '15,8']);
  expect([user.wkt()[0], user.edits().length]).toEqual([NODED_SQUARE, 1]);
});

test('reshaping over a neighbour stops at it too', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE, 'POLYGON ((12 2, 15 2, 15 8, 12 8, 12 2))') }, both);
  await draw(user.click(14, 5).run('reshape'), [12, 2], [8, 2], [8, 8], [12, 8]);
  expect(corners(user, 1)).toEqual(['10,2', '10,8', '12,2', '12,8', '15,2', '15,8']);
  expect([user.wkt()[0], user.edits().length]).toEqual([NODED_SQUARE, 1]);
});

test('neighbours that are not loaded yet are loaded first', async () => {
  const user = drive({ a: { geometryType: 'POLYGON', unloaded: [SQUARE] } }, both);
  await user.run('rectangle-extent').clicks([8, 2], [15, 8]);
  expect([user.wkt()[0], area(user.features()[1].geometry)]).toEqual([NODED_SQUARE, 30]);
});

test('without the neighbours nothing is changed, and the sketch is kept', async () => {
  const user = drive({ a: { geometryType: 'POLYGON', unloaded: [SQUARE] } }, avoiding);
  user.host.offline = true;
  await user.key('3').clicks([8, 2], [15, 2], [15, 8], [8, 8]).rightClick();
  expect([user.edits(), user.host.notices]).toEqual([[], ['The server cannot be reached.']]);
  user.host.offline = false;
  await user.rightClick();
  expect(area(user.features()[1].geometry)).toBe(30);
});

test('a polygon that is cut in two becomes two features, without repeating a unique value', async () => {
  const fields = [
    { name: 'code', type: 'text', unique: true },
    { name: 'use', type: 'text' },
  ];
  const user = drive({ a: { ...layerOf('POLYGON', SQUARE), fields } }, avoiding);
  await user.run('rectangle-extent').answer({ code: 'P', use: 'path' }).clicks([-5, 4], [16, 6]);
  expect(
    user
      .features()
      .slice(1)
      .map(({ geometry, properties }) => [area(geometry), properties]),
  ).toEqual([
    [12, { code: 'P', use: 'path' }],
    [10, { code: null, use: 'path' }],
  ]);
  expect(user.edits()).toHaveLength(1);
});

test('a bow-tie is avoided as a repaired copy', async () => {
  const bowTie = 'POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))';
  const user = drive({ a: layerOf('MULTIPOLYGON', bowTie) }, avoiding);
  await user.run('rectangle-extent').clicks([-5, 4], [15, 6]);
  expect([user.wkt()[0], area(user.features()[1].geometry)]).toEqual([bowTie, 22]);
});

test('a polygon that is wholly covered is refused', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE) }, avoiding);
  await user.run('rectangle-extent').clicks([2, 2], [4, 4]);
  expect([user.edits(), user.host.notices]).toEqual([[], [expect.stringContaining('cover all')]]);
});

test('overlap is avoided only with the layers that are ticked', async () => {
  const user = drive(
    { a: layerOf('POLYGON', SQUARE), b: layerOf('POLYGON', EAST_SQUARE) },
    { snapping: { avoidOverlap: 'perLayer' } },
  );
  user.editor.settings.setLayerSnapping('b', { avoidOverlap: true });
  await user.run('rectangle-extent').clicks([8, 2], [15, 8]);
  expect(corners(user, 1)).toEqual(['10,2', '10,8', '8,2', '8,8']);
});

test('a shared boundary moves in every visible layer that is being edited, and in no other', async () => {
  const fence = () => layerOf('LINESTRING', 'LINESTRING (10 0, 10 10)');
  const user = drive(
    { a: layerOf('POLYGON', SQUARE, EAST_SQUARE), open: fence(), closed: fence(), hidden: fence() },
    both,
  );
  user.editor.project.setEditing(['closed'], false);
  user.editor.project.setVisible('hidden', false);
  await user.key('V').clicks([10, 3], [12, 3]);
  expect(user.wkt()).toEqual(['POLYGON ((0 0, 12 0, 12 10, 0 10, 0 0))', 'POLYGON ((12 0, 20 0, 20 10, 12 10, 12 0))']);
  expect(['open', 'closed', 'hidden'].map((id) => verticesOf(user, id)[0][0])).toEqual([12, 10, 10]);
  expect(user.edits()).toEqual(['Move segment']);
});

test('a vertex is added to and deleted from both sides of a shared boundary, but a point there stays', async () => {
  const user = drive(
    { a: layerOf('POLYGON', SQUARE, EAST_SQUARE), posts: layerOf('POINT', 'POINT (12 5)') },
    topological,
  );
  await user.key('V').clicks([10, 5], [12, 5]);
  expect(user.wkt()).toEqual([
    'POLYGON ((0 0, 10 0, 12 5, 10 10, 0 10, 0 0))',
    'POLYGON ((10 0, 20 0, 20 10, 10 10, 12 5, 10 0))',
  ]);
  await user.click(12, 5).key('Delete');
  expect([...user.wkt(), ...user.wkt('posts')]).toEqual([SQUARE, EAST_SQUARE, 'POINT (12 5)']);
});

test('lines that share an end move to identical coordinates when the map has another CRS', async () => {
  const shared = [2600010.123, 1200005.456];
  const lines = layerOf(
    'LINESTRING',
    `LINESTRING (2600000 1200000, ${shared.join(' ')})`,
    `LINESTRING (${shared.join(' ')}, 2600030 1200000)`,
  );
  const user = drive({ a: { ...lines, crs: 'EPSG:2056' } }, { ...topological, mapCrs: 'EPSG:3857' });
  const [x, y] = user.editor.project.transform('EPSG:2056', 'EPSG:3857')(shared);
  await user.key('V').drag([
    [x, y],
    [x + 1, y + 5],
  ]);
  const first = verticesOf(user, 'a', 0);
  const second = verticesOf(user, 'a', 1);
  expect([first[0], first[1], second[1], user.edits().length]).toEqual([
    [2600000, 1200000],
    second[0],
    [2600030, 1200000],
    1,
  ]);
  expect(first[1][1] - shared[1]).toBeGreaterThan(3);
});

test('topology holds between layers in different CRSs', async () => {
  const swiss = { ...layerOf('LINESTRING', 'LINESTRING (2600000 1200000, 2600100 1200030)'), crs: 'EPSG:2056' };
  const user = drive({ a: { ...layerOf('POINT'), crs: 'EPSG:4326' }, swiss }, { ...topological, mapCrs: 'EPSG:3857' });
  const toMap = user.editor.project.transform('EPSG:2056', 'EPSG:3857');
  const from = toMap([2600040, 1200012]);
  const to = toMap([2600040, 1200020]);
  await user.key('1').clicks(from);
  expect(verticesOf(user, 'swiss')).toHaveLength(3);
  await user.key('V').clicks(from, to);
  expect(verticesOf(user, 'swiss')[1][1]).toBeCloseTo(1200020, 2);
});

test('a 2D and a 3D line move together and each keeps its dimensions', async () => {
  const user = drive(
    { a: layerOf('LINESTRING', 'LINESTRING (0 0, 5 0)'), b: layerOf('LINESTRING Z', 'LINESTRING Z (5 0 7, 9 0 7)') },
    topological,
  );
  await user.key('V').drag([
    [5, 0],
    [5, 2],
  ]);
  expect([...user.wkt('a'), ...user.wkt('b')]).toEqual(['LINESTRING (0 0, 5 2)', 'LINESTRING Z (5 2 7, 9 0 7)']);
});

test('a contributor adds a feature without touching stored neighbours', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE) }, { ...both, role: 'contributor' });
  await user.run('rectangle-extent').clicks([8, 2], [15, 8]).key('V').clicks([15, 8], [16, 9]).clicks([0, 0], [-1, -1]);
  expect([user.wkt()[0], user.edits()]).toEqual([SQUARE, ['Add polygon', 'Move vertex']]);
});
