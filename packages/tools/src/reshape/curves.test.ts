import { area, coverageGaps, intersection, length } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import { areas, drive, enter, layerOf, previewed, rounded, SQUARE, setOption, verticesOf } from '../testing/drive.ts';

const BEND = 'LINESTRING (0 0, 10 0, 10 10)';
const bend = (type = 'LINESTRING') => drive({ a: layerOf(type, BEND) });

describe('Offset curve', () => {
  test('follows the pointer to either side, and Ctrl makes a copy', async () => {
    const user = bend();
    await user.run('offset-curve').step(setOption('Join style', 'mitre')).click(5, 0).move(5, 2);
    expect(previewed(user)).toEqual(['LINESTRING (0 2, 8 2, 8 10)']);
    await user.click(5, -2, { ctrl: true });
    expect([user.wkt()[0], rounded(verticesOf(user))]).toEqual([
      BEND,
      [
        [0, -2],
        [12, -2],
        [12, 10],
      ],
    ]);
  });

  test.each([
    ['round', ['Quadrant segments', 4], 7],
    ['mitre', ['Miter limit', 1], 4],
    ['bevel', ['Join style', 'bevel'], 4],
  ])('takes a typed distance with a %s join', async (join, option, vertices) => {
    const user = bend();
    await enter(
      user
        .run('offset-curve')
        .step(setOption('Join style', join))
        .step(setOption(...option))
        .click(5, 0),
      '1,5-',
    );
    expect([verticesOf(user)[0], verticesOf(user).length]).toEqual([[0, -1.5], vertices]);
  });

  test('copies the ring of a background layer as a line, with matching values', async () => {
    const fields = [{ name: 'name', type: 'text' }];
    const user = drive({
      a: { ...layerOf('LINESTRING'), fields },
      b: { ...layerOf('POLYGON', { wkt: SQUARE, properties: { name: 'Mill' } }), fields, readOnly: true },
    });
    await user.run('offset-curve').clicks([0, 5], [1, 5]);
    const [{ geometry, properties }] = user.features();
    expect([geometry.type, length(geometry), properties, user.wkt('b')]).toEqual([
      'LINESTRING',
      32,
      { name: 'Mill' },
      [SQUARE],
    ]);
  });

  test.each([true, false])('Ctrl+Enter copies at a typed distance (pointer on the map: %s)', async (onMap) => {
    const user = bend();
    await user.run('offset-curve').click(5, 0).key('2');
    if (!onMap) user.editor.input.cursor.value = null;
    await user.key('Ctrl+Enter');
    expect(user.wkt()).toEqual([BEND, 'LINESTRING (0 2, 8 2, 8 10)']);
  });

  test('moves only the clicked ring', async () => {
    const user = drive({ a: layerOf('POLYGON', 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (3 3, 3 7, 7 7, 7 3, 3 3))') });
    await user.run('offset-curve').clicks([3, 5], [4, 5]);
    expect(areas(user)).toEqual([96]);
  });

  test('counts in metres on a layer in degrees', async () => {
    const user = drive(
      { a: { ...layerOf('LINESTRING', 'LINESTRING (9 60, 9 60.01)'), crs: 'EPSG:4326' } },
      { mapCrs: 'EPSG:4326', unitsPerPixel: 1e-5 },
    );
    await enter(user.run('offset-curve').click(9, 60.005), '100');
    // A degree of longitude is 55,800 m long at 60° north.
    expect((9 - verticesOf(user)[0][0]) * 55_800).toBeCloseTo(100, 1);
  });

  test('refuses what is no number, and Backspace mends it', async () => {
    const user = bend();
    await enter(user.run('offset-curve').click(5, 0), '2..').key('Backspace').key('Enter');
    expect([user.host.notices, user.wkt()]).toEqual([
      ['"Offset" takes a number, not "2..".'],
      ['LINESTRING (0 2, 8 2, 8 10)'],
    ]);
  });
});

test('Trim/extend works up to a limit in another layer, which Shift keeps', async () => {
  const user = drive({
    a: layerOf('LINESTRING', 'LINESTRING (0 0, 4 0)', 'LINESTRING (0 2, 9 2)'),
    b: layerOf('LINESTRING', 'LINESTRING (6 5, 6 9)'),
  });
  await user.run('trim-extend').click(6, 7).click(3, 0, { shift: true }).click(8, 2);
  expect([user.wkt(), user.overlays('preview')]).toEqual([['LINESTRING (0 0, 6 0)', 'LINESTRING (0 2, 6 2)'], []]);
});

test('Chamfer takes two distances', async () => {
  const user = bend();
  await enter(user.run('chamfer').step(setOption('Second distance (0 for the same)', 3)).click(10, 0), '2');
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 8 0, 10 3, 10 10)']);
});

test('Fillet makes a true arc where the layer holds one, and refuses a radius that does not fit', async () => {
  const user = bend('COMPOUNDCURVE');
  await enter(user.run('fillet').click(10, 0), '11');
  await enter(user.click(10, 0), '2');
  expect(user.host.notices).toEqual([expect.stringContaining('too short')]);
  expect([user.wkt()[0], length(user.features()[0].geometry)]).toEqual([
    expect.stringContaining('CIRCULARSTRING'),
    expect.closeTo(16 + Math.PI, 9),
  ]);
});

//  +----+--+
//  | SQ |  |
//  +----+  |
//  +-------+
test.each(['chamfer', 'fillet'])('%s under topological editing takes the neighbour along', async (tool) => {
  const around = 'POLYGON ((0 0, 0 -5, 15 -5, 15 10, 10 10, 10 0, 0 0))';
  const user = drive({ a: layerOf('POLYGON', SQUARE, around) }, { snapping: { topological: true } });
  await enter(user.run(tool).click(9.9, 0.1), '2');
  const shapes = user.features().map(({ geometry }) => geometry);
  expect(areas(user)[0]).toBeLessThan(99.2);
  expect([area(shapes[0]) + area(shapes[1]), coverageGaps(shapes), intersection(shapes[0], [shapes[1]])]).toEqual([
    expect.closeTo(225, 9),
    [],
    null,
  ]);
});

describe('Simplify feature', () => {
  const wavy = () =>
    drive({
      a: layerOf('LINESTRING', 'LINESTRING (0 0, 2 0.1, 4 0, 5 3, 6 0, 8 0.1, 10 0)', 'LINESTRING (0 9, 5 9.1, 10 9)'),
    });

  test.each([
    ['distance', 'layer', 0.5, '10 to 7 vertices (70%)'],
    ['distance', 'map', 5, '10 to 4 vertices (40%)'],
    ['distance', 'pixels', 4, '10 to 10 vertices (100%)'],
    ['distance', 'pixels', 6, '10 to 7 vertices (70%)'],
    ['visvalingam', 'layer', 0.5, '10 to 8 vertices (80%)'],
    ['snapToGrid', 'layer', 50, '10 to 7 vertices (70%)'],
  ])('by %s in %s units of %d counts %s, and applies the preview', async (method, unit, tolerance, counts) => {
    const user = wavy();
    await user
      .run('simplify')
      .drag([
        [-1, -1],
        [11, 11],
      ])
      .step(setOption('Method', method))
      .step(setOption('Units', unit))
      .step(setOption('Tolerance', tolerance));
    const preview = previewed(user).sort();
    expect(user.editor.tools.tool.value.summary()).toBe(`2 features: ${counts}`);
    await user.key('Enter');
    expect(user.wkt().sort()).toEqual(preview);
  });

  test('smooths, and a right-click cancels', async () => {
    const user = bend();
    await user.run('simplify').step(setOption('Method', 'smooth')).click(5, 0).rightClick().key('Enter');
    expect(user.edits()).toEqual([]);
    await user.step(setOption('Offset', 20)).click(5, 0).key('Enter');
    expect(user.wkt()).toEqual(['LINESTRING (0 0, 8 0, 10 2, 10 10)']);
  });
});
