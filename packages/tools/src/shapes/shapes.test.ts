import { area, bounds, distance } from '@metes/geometry';
import { expect, test } from 'vitest';
import { drive, layerOf, lock, rounded, setOption, verticesOf } from '../testing/drive.ts';

const triangle = layerOf('LINESTRING', 'LINESTRING (0 0, 12 0, 0 9, 0 0)');
const lastShape = (user) => user.features().at(-1).geometry;

test('arcs and segments mix into a compound curve, and Backspace steps through both', async () => {
  const user = drive({ a: layerOf('COMPOUNDCURVE') });
  await user
    .key('2')
    .clicks([0, 0], [4, 0])
    .key('G')
    .clicks([9, 9])
    .key('Backspace')
    .clicks([6, 2], [8, 0], [9, 1], [10, 0]);
  await user.key('Backspace').run('add-line').click(12, 0).rightClick();
  expect(user.wkt()).toEqual(['COMPOUNDCURVE ((0 0, 4 0), CIRCULARSTRING (4 0, 6 2, 8 0), (8 0, 12 0))']);
});

test('a layer without arcs gets chords on the arc', async () => {
  const user = drive({ a: layerOf('LINESTRING') });
  await user.key('G').clicks([-5, 0], [0, 5], [5, 0]).rightClick();
  expect(verticesOf(user).length).toBeGreaterThan(100);
  for (const vertex of verticesOf(user)) expect(distance(vertex, [0, 0])).toBeCloseTo(5, 9);
});

test('an arc by radius bends towards the pointer, and says when the radius is too small', async () => {
  const user = drive({ a: layerOf('CIRCULARSTRING') });
  await user.key('Shift+G').step(setOption('Radius', 3)).clicks([0, 0], [8, 0]).move(4, -1);
  expect(user.editor.display.hint.value).toContain('at least 4');
  await user.step(setOption('Radius', 5)).click(4, -1).rightClick();
  expect(user.wkt()).toEqual(['CIRCULARSTRING (0 0, 4 -2, 8 0)']);
});

test.each([
  [
    'circle-2-points',
    [
      [20, 20],
      [26, 28],
    ],
    [23, 24],
    5,
  ],
  [
    'circle-3-points',
    [
      [20, 20],
      [26, 20],
      [26, 28],
    ],
    [23, 24],
    5,
  ],
  [
    'circle-3-points',
    [
      [26, 28],
      [20, 20],
      [20, 28],
    ],
    [23, 24],
    5,
  ],
  [
    'circle-center',
    [
      [23, 24],
      [26, 28],
    ],
    [23, 24],
    5,
  ],
  [
    'circle-3-tangents',
    [
      [5, 0.1],
      [0.1, 5],
      [4, 6],
    ],
    [3, 3],
    3,
  ],
  [
    'circle-2-tangents',
    [
      [5, 0.1],
      [0.1, 5],
      [-3, 7],
    ],
    [-5, 5],
    5,
  ],
])('%s finishes with a right-click on its last point', async (id, places, [x, y], radius) => {
  const user = drive({ a: layerOf('CURVEPOLYGON'), triangle });
  await user
    .run(id)
    .clicks(...places.slice(0, -1))
    .rightClick(...places.at(-1));
  expect(rounded([bounds(lastShape(user))])).toEqual([[x - radius, y - radius, x + radius, y + radius]]);
  expect(area(lastShape(user))).toBeCloseTo(Math.PI * radius ** 2, 9);
  expect(verticesOf(user)).toHaveLength(5);
});

test('a locked distance is the radius of a circle from its centre', async () => {
  const user = drive({ a: layerOf('CIRCULARSTRING') });
  await user
    .run('circle-center')
    .click(0, 0)
    .step(lock({ d: 2 }))
    .click(7, 0);
  expect(user.wkt()).toEqual(['CIRCULARSTRING (2 0, 0 2, -2 0, 0 -2, 2 0)']);
});

test('tangents that no circle touches are refused and cleared', async () => {
  const lines = layerOf('LINESTRING', ...[0, 2, 4].map((y) => `LINESTRING (0 ${y}, 9 ${y})`));
  const user = drive({ a: layerOf('POLYGON'), lines });
  await user.run('circle-3-tangents').clicks([3, 0], [3, 2], [3, 4]);
  expect([user.edits(), user.host.notices]).toEqual([[], [expect.stringContaining('No circle fits')]]);
  expect(user.editor.display.hint.value).toBe('Click a segment that the circle touches.');
});

test.each([
  [
    'rectangle-extent',
    [
      [0, 0],
      [4, 2],
    ],
    [
      [0, 0],
      [4, 0],
      [4, 2],
      [0, 2],
    ],
  ],
  [
    'rectangle-center',
    [
      [0, 0],
      [4, 2],
    ],
    [
      [4, 2],
      [-4, 2],
      [-4, -2],
      [4, -2],
    ],
  ],
  [
    'rectangle-distance',
    [
      [0, 0],
      [8, 6],
      [8, 1],
    ],
    [
      [0, 0],
      [8, 6],
      [11, 2],
      [3, -4],
    ],
  ],
  [
    'rectangle-projected',
    [
      [0, 0],
      [8, 6],
      [1, 7],
    ],
    [
      [0, 0],
      [8, 6],
      [5, 10],
      [-3, 4],
    ],
  ],
])('%s', async (id, places, corners) => {
  const user = drive({ a: layerOf('POLYGON') });
  await user.run(id).clicks(...places);
  expect(rounded(verticesOf(user))).toEqual([...corners, corners[0]]);
});

test.each([
  [
    'ellipse-center-2-points',
    [
      [0, 0],
      [5, 0],
      [-3, 0],
    ],
  ],
  [
    'ellipse-center',
    [
      [0, 0],
      [-5, 3],
    ],
  ],
  [
    'ellipse-extent',
    [
      [5, 3],
      [-5, -3],
    ],
  ],
  [
    'ellipse-foci',
    [
      [-4, 0],
      [4, 0],
      [4, 1.8],
    ],
  ],
])('%s', async (id, places) => {
  const user = drive({ a: layerOf('POLYGON') });
  await user
    .run(id)
    .step(setOption('Segments per quarter', 5))
    .clicks(...places);
  expect(verticesOf(user)).toHaveLength(21);
  for (const [x, y] of verticesOf(user)) expect((x / 5) ** 2 + (y / 3) ** 2).toBeCloseTo(1, 9);
});

test.each([
  [
    'regular-2-points',
    [
      [2, 2],
      [-2, 2],
    ],
  ],
  [
    'regular-center-side',
    [
      [0, 0],
      [2, 0],
    ],
  ],
  [
    'regular-center-corner',
    [
      [0, 0],
      [2, 2],
    ],
  ],
])('%s', async (id, places) => {
  const user = drive({ a: layerOf('POLYGON') });
  await user
    .run(id)
    .step(setOption('Sides', 4))
    .clicks(...places);
  expect(rounded(verticesOf(user))).toEqual([
    [2, 2],
    [-2, 2],
    [-2, -2],
    [2, -2],
    [2, 2],
  ]);
});

test('a flat shape is refused, and a shape does not throw a sketch away', async () => {
  const user = drive({ a: layerOf('POLYGON') });
  await user.run('rectangle-extent').clicks([0, 0], [4, 0]).key('3').click(1, 1).run('circle-center');
  expect(user.host.notices).toEqual([expect.stringContaining('no area'), expect.stringContaining('Finish or cancel')]);
});

test('a circle stays round on the map when its layer is in degrees', async () => {
  const center = [500000, 6000000];
  const user = drive({ a: { ...layerOf('CURVEPOLYGON'), crs: 'EPSG:4326' } }, { center });
  await user.run('circle-center').clicks(center, [500010, 6000000]);
  const { project } = user.editor;
  expect(verticesOf(user).length).toBeGreaterThan(100);
  for (const vertex of verticesOf(user))
    expect(distance(project.toMap(project.activeLayer.value)(vertex), center)).toBeCloseTo(10, 6);
});
