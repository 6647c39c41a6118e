import { densify, distanceTo, formatWkt, hasArcs, parseWkt, segmentize } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import { coverageFaults } from '../testing/block.ts';
import { areas, draw, drive, layerOf, rounded, verticesOf } from '../testing/drive.ts';

const topological = { snapping: { topological: true } };
const WEST = 'POLYGON ((-20 -10, 0 -10, 0 10, -20 10, -20 -10))';
const EAST = 'POLYGON ((0 -10, 20 -10, 20 10, 0 10, 0 -10))';
const SOUTH_EAST = 'POLYGON ((0 -10, 20 -10, 20 0, 0 0, 0 -10))';
const NORTH_EAST = 'POLYGON ((0 0, 20 0, 20 10, 0 10, 0 0))';

const shapesOf = (user, layer) => user.features(layer).map(({ geometry }) => geometry);
const faultsOf = (user, layer) => coverageFaults(shapesOf(user, layer), 0);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const run = (user, tool, ids, args, layer = 'a') =>
  user.step(({ edits, project, tasks }) =>
    tasks.run(() =>
      edits.apply(() =>
        edits.intent(
          tool,
          project.layer(layer),
          ids.map((id) => ({ id })),
          args,
        ),
      ),
    ),
  );
const withOptions = (user, toolOptions) => user.step(({ settings }) => settings.setDigitizing({ toolOptions }));

//  +------+------+ (20 10)
//  |      |  3   |
//  |  1   +------+   1 has no vertex at the junction
//  |      |  2   |
//  +------+------+
describe('at a T-junction', () => {
  const lots = () => drive({ a: layerOf('POLYGON', WEST, SOUTH_EAST, NORTH_EAST) }, topological);

  test('a corner that moves takes the junction along, and the boundary that leaves it keeps its direction', async () => {
    const user = lots();
    await user.key('V').clicks([0, 10], [4, 10]);
    expect(user.wkt()).toEqual([
      'POLYGON ((-20 -10, 0 -10, 2 0, 4 10, -20 10, -20 -10))',
      'POLYGON ((0 -10, 20 -10, 20 0, 2 0, 0 -10))',
      'POLYGON ((2 0, 20 0, 20 10, 4 10, 2 0))',
    ]);
    expect(user.edits()).toEqual(['Move vertex']);
  });

  test('a junction that moves bends the side that has no vertex there', async () => {
    const user = lots();
    await user.key('V').clicks([0, 0], [-3, 1]);
    expect(user.wkt()[0]).toBe('POLYGON ((-20 -10, 0 -10, -3 1, 0 10, -20 10, -20 -10))');
    expect(faultsOf(user)).toEqual([]);
  });

  test.each([
    ['outwards', 5, [475, 162.5, 162.5]],
    ['inwards', -5, [325, 237.5, 237.5]],
  ])('a reshape %s moves the junction along its boundary', async (_, x, expected) => {
    const user = lots();
    await draw(user.click(-10, 0).run('reshape'), [0, -10], [x, -5], [x, 5], [0, 10]);
    expect(areas(user)).toEqual(expected);
    expect(faultsOf(user)).toEqual([]);
  });

  test.each([
    ['translate', { dx: 2, dy: 1 }],
    ['rotate', { angle: 10 }],
    ['smooth', { iterations: 2, offset: 0.25 }],
    ['offsetCurve', { distance: 2 }],
    ['offsetCurve', { distance: -2, join: 'mitre' }],
    ['snapToGrid', { spacing: 3 }],
  ])('%s with %o leaves one coverage', async (tool, args) => {
    const alone = drive({ a: layerOf('POLYGON', WEST) });
    await run(alone, tool, [1], args);
    const user = lots();
    await run(user, tool, [1], args);
    expect(user.host.notices).toEqual([]);
    expect(areas(user)[0]).toBeCloseTo(areas(alone)[0], 5);
    expect(faultsOf(user)).toEqual([]);
    const [west, ...others] = shapesOf(user);
    const isOnWest = (p) => distanceTo(west, p) === 0;
    expect(others.map((_, at) => verticesOf(user, 'a', at + 1).filter(isOnWest).length > 1)).toEqual([true, true]);
  });
});

test('a reshape that grows over vertices of a departing boundary takes them away', async () => {
  const south = 'POLYGON ((0 -10, 20 -10, 20 0, 8 0, 2 1, 1 -1, 0 0, 0 -10))';
  const north = 'POLYGON ((0 0, 1 -1, 2 1, 8 0, 20 0, 20 10, 0 10, 0 0))';
  const user = drive({ a: layerOf('POLYGON', WEST, south, north) }, topological);
  await run(user, 'reshape', [1], { line: 'LINESTRING (0 -10, 5 -5, 5 5, 0 10)' });
  expect(user.wkt()[1]).toBe('POLYGON ((0 -10, 20 -10, 20 0, 8 0, 5 0.5, 5 -5, 0 -10))');
  expect(faultsOf(user)).toEqual([]);
});

test('simplifying one side thins the other', async () => {
  const west = 'POLYGON ((-20 -10, 0 -10, 0.2 -3, -0.2 4, 0 10, -20 10, -20 -10))';
  const east = 'POLYGON ((0.2 -3, 0 -10, 20 -10, 20 10, 0 10, -0.2 4, 0.2 -3))';
  const user = drive({ a: layerOf('POLYGON', west, east) }, topological);
  await run(user, 'simplify', [1], { method: 'distance', tolerance: 1 });
  expect(user.wkt()).toEqual([WEST, EAST]);
});

test('an island and the hole around it move together', async () => {
  const lake = 'POLYGON ((0 0, 30 0, 30 30, 0 30, 0 0), (10 10, 10 20, 20 20, 20 10, 10 10))';
  const user = drive({ a: layerOf('POLYGON', lake, 'POLYGON ((20 10, 20 20, 10 20, 10 10, 20 10))') }, topological);
  await run(user, 'smooth', [2], { iterations: 1, offset: 0.25 });
  await run(user, 'translate', [2], { dx: 3, dy: 0 });
  expect(areas(user)).toEqual([812.5, 87.5]);
  expect(faultsOf(user)).toEqual([]);
});

test('scaling in place keeps the neighbour, in a layer of another CRS too', async () => {
  const at = (wkt) => wkt.replace(/(-?\d+) (-?\d+)/g, (_, x, y) => `${567000 + Number(x)} ${5718000 + Number(y)}`);
  const crs = 'EPSG:25832';
  const user = drive(
    { a: { ...layerOf('POLYGON', at(WEST)), crs }, zones: { ...layerOf('POLYGON'), crs: 'EPSG:4326' } },
    { ...topological, mapCrs: crs },
  );
  const toMap = user.editor.project.transform('EPSG:4326', crs);
  const corners = [
    [0, -30],
    [20, -30],
    [20, 30],
    [0, 30],
  ];
  await draw(user.activate('zones').run('add-polygon'), ...corners.map(([x, y]) => [567000 + x, 5718000 + y]));
  const stored = verticesOf(user, 'zones');
  await withOptions(user.activate('a'), { 'scale-x': 1.2 }).run('process-scale');
  const [west] = shapesOf(user, 'a');
  const onWest = verticesOf(user, 'zones').filter((p) => distanceTo(west, toMap(p)) < 1e-6);
  expect(rounded(onWest.map(toMap))).toEqual([
    [567002, 5718010],
    [567002, 5717990],
  ]);
  expect(verticesOf(user, 'zones')).toEqual(expect.arrayContaining(stored.slice(0, 4)));
});

describe('two polygons that share an arc', () => {
  const arcs = (eastMiddle) =>
    layerOf(
      'CURVEPOLYGON',
      'CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 -10, 5 0, 0 10), (0 10, -20 10, -20 -10, 0 -10)))',
      `CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 10, ${eastMiddle}, 0 -10), (0 -10, 20 -10, 20 10, 0 10)))`,
    );

  test('keep one middle when a vertex is added, deleted and moved', async () => {
    const user = drive({ a: arcs('5 0') }, topological);
    const name = (at) => ({ layer: 'a', id: 1, at });
    await run(user, 'insertVertex', [1], { between: [name([5, 0]), name([0, 10])], to: [2.5, 7.5] });
    await run(user, 'deleteVertex', [1], { vertices: [name([2.5, 7.5])] });
    await run(user, 'moveVertex', [1], { moves: [{ ...name([5, 0]), to: [8, 0] }] });
    expect(user.wkt()).toEqual(arcs('5 0').features.map((wkt) => wkt.replace('5 0', '8 0')));
  });

  test('stay arcs beside a layer that follows in chords', async () => {
    const curved = arcs('5 0');
    const chords = layerOf('POLYGON', formatWkt(segmentize(parseWkt(curved.features[0]))));
    const user = drive({ a: curved, chords }, topological);
    await run(user, 'moveVertex', [1], { vertex: 1, to: [8, 0] });
    expect(user.wkt()).toEqual(curved.features.map((wkt) => wkt.replace('5 0', '8 0')));
    expect(areas(user, 'chords')[0]).toBeCloseTo(areas(user)[0], 1);
  });

  test('follow each other though their middles differ', async () => {
    const user = drive({ a: arcs('2.5 7.5') }, topological);
    await user.key('V').clicks([5, 0], [8, 0]);
    expect(shapesOf(user).map(hasArcs)).toEqual([true, true]);
    expect(sum(areas(user))).toBeCloseTo(800, 5);
    expect(faultsOf(user)).toEqual([]);
  });
});

//        | 3
//  o-----+--o--o------   pipe 1 has no vertex at the lateral 3, nor at the valve
//     1            2
describe('in a network', () => {
  const network = (scene = topological) =>
    drive(
      {
        a: layerOf('POINT Z', 'POINT Z (0 0 9)', 'POINT Z (20 0 8)', 'POINT Z (15 0 7)'),
        pipes: layerOf(
          'LINESTRING Z',
          'LINESTRING Z (0 0 5, 20 0 3)',
          'LINESTRING Z (20 0 3, 20 0 2, 40 0 1)',
          'LINESTRING Z (10 10 6, 10 0 4)',
        ),
      },
      scene,
    );

  test('pipes follow their manhole at their own heights, and laterals and valves stay on them', async () => {
    const user = network();
    await user.run('move').clicks([20, 0], [20, 4]);
    expect(user.wkt('pipes')).toEqual([
      'LINESTRING Z (0 0 5, 10 2 4, 15 3 3.5, 20 4 3)',
      'LINESTRING Z (20 4 3, 20 4 2, 40 0 1)',
      'LINESTRING Z (10 10 6, 10 2 4)',
    ]);
    expect(user.wkt()).toEqual(['POINT Z (0 0 9)', 'POINT Z (20 4 8)', 'POINT Z (15 3 7)']);
  });

  test('a pipe bends to a valve that stood on it', async () => {
    const user = network();
    await user.run('move').clicks([15, 0], [15, -3]);
    expect(user.wkt('pipes')[0]).toBe('LINESTRING Z (0 0 5, 10 -2 4, 15 -3 3.5, 20 0 3)');
    expect(user.wkt('pipes')[2]).toBe('LINESTRING Z (10 10 6, 10 -2 4)');
  });

  test('a lateral that slides along its main does not pull it', async () => {
    const user = network();
    await user.activate('pipes').key('V').clicks([10, 0], [5, 0]);
    expect(user.wkt('pipes')[0]).toBe('LINESTRING Z (0 0 5, 5 0 4.5, 20 0 3)');
  });

  test('a pipe that moves takes its manholes and their other pipes along', async () => {
    const user = network();
    await run(user, 'translate', [1], { dx: 0, dy: -2 }, 'pipes');
    expect(user.wkt()).toEqual(['POINT Z (0 -2 9)', 'POINT Z (20 -2 8)', 'POINT Z (15 -2 7)']);
    expect(user.wkt('pipes')[1]).toBe('LINESTRING Z (20 -2 3, 20 -2 2, 40 0 1)');
  });

  test('reversing a pipe moves nothing', async () => {
    const user = network();
    const before = user.wkt();
    await user.activate('pipes').click(5, 0).run('process-reverse');
    expect(user.wkt('pipes')[0]).toBe('LINESTRING Z (20 0 3, 0 0 5)');
    expect(user.wkt('a')).toEqual(before);
  });

  test('what follows is loaded, however far the pull reaches', async () => {
    const far = ['LINESTRING (0 0, 1000 0)', 'LINESTRING (900 0, 900 -500, 2000 -500)', 'POINT (900 0)'];
    const user = drive(
      { a: layerOf('POINT', 'POINT (0 0)'), pipes: { geometryType: 'GEOMETRY', unloaded: far } },
      topological,
    );
    await user.run('move').clicks([0, 0], [0, 10]);
    expect(user.wkt('pipes').sort()).toEqual([
      'LINESTRING (0 10, 900 1, 1000 0)',
      'LINESTRING (900 1, 900 -500, 2000 -500)',
      'POINT (900 1)',
    ]);
  });

  test('a layer that is not in edit mode is named, and can be included', async () => {
    const user = network();
    user.editor.project.setEditing(['pipes'], false);
    await user.run('move').clicks([0, 0], [0, 2]);
    expect(user.host.notices).toEqual(['"pipes" shares what moved, and stayed behind: it is not in edit mode.']);
    expect(verticesOf(user, 'pipes', 0)[0]).toEqual([0, 0, 5]);
    await user.host.remedies[0].run();
    expect(verticesOf(user, 'pipes', 0)[0]).toEqual([0, 2, 5]);
    expect(user.wkt()[0]).toBe('POINT Z (0 2 9)');
    expect(user.edits()).toEqual(['Move features']);
  });

  test('a read-only layer is named', async () => {
    const user = network();
    const { layers } = user.editor.project;
    layers.value = layers.value.map((layer) => ({ ...layer, readOnly: layer.id === 'pipes' }));
    await user.run('move').clicks([0, 0], [0, 2]);
    expect(user.host.notices).toEqual([expect.stringContaining('it is read-only')]);
    expect(user.host.remedies).toEqual([]);
  });

  test('without topological editing nothing follows, and nothing is said', async () => {
    const user = network({});
    await user.run('move').clicks([0, 0], [0, 2]);
    expect(verticesOf(user, 'pipes', 0)[0]).toEqual([0, 0, 5]);
    expect(user.host.notices).toEqual([]);
  });
});

describe('is refused', () => {
  const refusalOf = async (user) => {
    await user;
    expect(user.edits()).toEqual([]);
    return user.host.notices.join();
  };

  test.each([
    ['of a triangle', [WEST, 'POLYGON ((0 -10, 20 -10, 0 10, 0 -10))'], [0, 10]],
    [
      'between three',
      [
        'POLYGON ((-20 -10, 0 -10, -5 0, 0 10, -20 10, -20 -10))',
        'POLYGON ((0 -10, 20 -10, 20 0, -5 0, 0 -10))',
        'POLYGON ((-5 0, 20 0, 20 10, 0 10, -5 0))',
      ],
      [-5, 0],
    ],
  ])('deleting a corner %s', async (_, features, at) => {
    const user = drive({ a: layerOf('POLYGON', ...features) }, topological);
    run(user, 'deleteVertex', [1], { vertices: [{ layer: 'a', id: 1, at }], allowInvalid: true });
    expect(await refusalOf(user)).toContain('is a junction with feature');
  });

  test('a move that would turn a neighbour inside out', async () => {
    const user = drive({ a: layerOf('POLYGON', WEST, EAST) }, topological);
    expect(await refusalOf(run(user, 'translate', [1], { dx: 30, dy: 0 }))).toContain('would overlap feature');
  });

  test('a vertex that would make a neighbour cross itself', async () => {
    const user = drive({ a: layerOf('POLYGON', WEST, EAST) }, topological);
    expect(await refusalOf(user.key('V').clicks([0, 10], [30, 0]))).toContain('feature 2 of "a" would become invalid');
  });

  test("a contributor's move of a boundary with a stored feature", async () => {
    const user = drive({ a: layerOf('POLYGON', WEST) }, { ...topological, role: 'contributor' });
    await draw(user.run('add-polygon'), [0, -10], [20, 0], [0, 10]).key('V').clicks([0, 10], [3, 12]);
    expect(user.edits()).toEqual(['Add polygon']);
    expect(user.host.notices).toEqual([expect.stringContaining('feature 1 of "a", which you may not change')]);
  });
});

test.each([[{}], [{ topological: true }]])('neighbours that grow together avoid each other, with %o', async (more) => {
  const user = drive({ a: layerOf('POLYGON', WEST, EAST) }, { snapping: { avoidOverlap: 'activeLayer', ...more } });
  await withOptions(user, { 'buffer-distance': 2 }).run('process-buffer');
  expect(user.host.notices).toEqual([]);
  expect(faultsOf(user)).toEqual([]);
  const [west, east] = shapesOf(user);
  expect([distanceTo(west, [-1, 0]), distanceTo(east, [1, 0])]).toEqual([0, 0]);
  expect(Math.min(...areas(user))).toBeGreaterThanOrEqual(520);
});

test('a side that bends to a new vertex stays against the neighbours along it', async () => {
  const field = 'POLYGON ((0 0, 0 -50, 200 -50, 200 0, 0 0))';
  const blocks = ['POLYGON ((0 0, 90 0, 90 30, 0 30, 0 0))', 'POLYGON ((110 0, 200 0, 200 30, 110 30, 110 0))'];
  const user = drive(
    { a: layerOf('POINT'), use: layerOf('POLYGON', field, ...blocks) },
    { snapping: { topological: true, enabled: false } },
  );
  await user.key('1').clicks([50, 0.001]);
  expect(user.wkt('use')[0]).toBe('POLYGON ((0 0, 0 -50, 200 -50, 200 0, 110 0, 90 0, 50 0.001, 0 0))');
  expect(faultsOf(user, 'use')).toEqual([]);
});

test('an overlap is found in polygons of many vertices too', async () => {
  const dense = (wkt) => formatWkt(densify(parseWkt(wkt), { count: 199 }));
  const north = 'POLYGON ((-20 12, 20 12, 20 30, -20 30, -20 12))';
  const user = drive({ a: layerOf('POLYGON', dense(WEST), dense(EAST), dense(north)) }, topological);
  const moveCorner = (to) => run(user, 'moveVertex', [1], { moves: [{ layer: 'a', id: 1, at: [0, 10], to }] });
  await moveCorner([0, 20]);
  expect(user.host.notices).toEqual([expect.stringContaining('would overlap feature 3')]);
  await moveCorner([0, 11]);
  expect(user.edits()).toEqual(['Move vertex']);
});
