import { expect, test } from 'vitest';
import { draw, drive, enter, layerOf, lock, rounded, setOption, verticesOf } from '../testing/drive.ts';
import { GESTURES } from '../testing/gestures.ts';

const LINE = 'LINESTRING (0 0, 10 0)';
const line = () => drive({ a: layerOf('LINESTRING', LINE) });

test('Move takes the selection by a snapped point, which lands on the very vertex', async () => {
  const user = drive({
    a: layerOf('POINT', 'POINT (0.7 0.3)', 'POINT (5 5)'),
    b: layerOf('POINT', 'POINT (-9.1 0.1)'),
  });
  await user
    .step(({ selection }) => selection.select('a', [1, 2]))
    .run('move')
    .clicks([0.8, 0.3], [-9, 0.1]);
  expect([user.wkt()[0], rounded(verticesOf(user))]).toEqual(['POINT (-9.1 0.1)', [[-4.8, 4.8]]]);
});

test('Move takes a typed origin, distance and angle', async () => {
  const user = line();
  await user
    .click(5, 0)
    .run('move')
    .step(lock({ x: 20, y: 20 }))
    .click(3, 3)
    .step(lock({ d: 5, a: 90 }))
    .click(22, 30);
  expect(user.wkt()).toEqual(['LINESTRING (0 5, 10 5)']);
});

test('a drag moves the feature under it, and beside a selection moves the map', async () => {
  const user = line();
  await user
    .run('move')
    .drag([
      [5, 0],
      [5, 3],
    ])
    .step(({ selection }) => selection.select('a', [1]))
    .drag([
      [20, 20],
      [25, 25],
    ]);
  expect([user.wkt(), user.consumed]).toEqual([['LINESTRING (0 3, 10 3)'], false]);
});

test('a copy follows the duplicate policies, and a contributor may make one', async () => {
  const fields = [
    { name: 'code', type: 'text', unique: true },
    { name: 'use', type: 'text' },
    { name: 'state', type: 'text', default: 'new', duplicatePolicy: 'default' },
    { name: 'note', type: 'text', duplicatePolicy: 'unset' },
  ];
  const properties = { code: 'A', use: 'path', state: 'old', note: 'n' };
  const user = drive({ a: { ...layerOf('LINESTRING', { wkt: LINE, properties }), fields } }, { role: 'contributor' });
  await user.run('copy-move').clicks([0, 0], [0, 4]);
  expect([user.wkt(), user.features()[1].properties]).toEqual([
    [LINE, 'LINESTRING (0 4, 10 4)'],
    { code: null, use: 'path', state: 'new', note: null },
  ]);
});

test.each([
  [
    'by the pointer',
    (user) => user.clicks([10, 0], [5, -9]),
    [
      [5, 5],
      [5, -5],
    ],
  ],
  [
    'by a typed angle',
    (user) => enter(user.click(10, 0), '-90'),
    [
      [5, -5],
      [5, 5],
    ],
  ],
  [
    'about an anchor',
    (user) => enter(user.click(0.1, 0, { ctrl: true }).click(10, 0), '90'),
    [
      [0, 0],
      [0, -10],
    ],
  ],
  [
    'about an anchor set later',
    (user) => enter(user.click(8, 0).click(10, 0, { ctrl: true }), '180'),
    [
      [20, 0],
      [10, 0],
    ],
  ],
  [
    'in steps after Shift',
    (user) => user.click(10, 0, { shift: true }).click(7, -9),
    [
      [5, 5],
      [5, -5],
    ],
  ],
  [
    'in chosen steps',
    (user) => user.step(setOption('Snap to', 90)).clicks([10, 0], [11, -9]),
    [
      [5, 5],
      [5, -5],
    ],
  ],
])('Rotate turns %s', async (_, act, expected) => {
  const user = line();
  await act(user.run('rotate'));
  expect(rounded(verticesOf(user))).toEqual(expected);
});

test('Rotate turns a selection about its common centroid', async () => {
  const user = drive({ a: layerOf('POINT', 'POINT (0 0)', 'POINT (10 0)') });
  await enter(
    user
      .step(({ selection }) => selection.select('a', [1, 2]))
      .run('rotate')
      .click(20, 20),
    '90',
  );
  expect(user.wkt()).toEqual(['POINT (5 5)', 'POINT (5 -5)']);
});

test('Rotate keeps lengths on the ground in a layer in degrees', async () => {
  const user = drive(
    { a: { ...layerOf('LINESTRING', 'LINESTRING (8.99 60, 9.01 60)'), crs: 'EPSG:4326' } },
    { mapCrs: 'EPSG:4326', unitsPerPixel: 1e-5 },
  );
  await enter(user.run('rotate').click(9.005, 60), '90');
  expect(verticesOf(user)[0][1] - 60).toBeCloseTo(0.00501, 5);
});

test('Scale follows the pointer or a typed factor, which must be above 0', async () => {
  const user = line();
  await user.run('scale').clicks([10, 0], [15, 0]);
  expect(user.wkt()).toEqual(['LINESTRING (-5 0, 15 0)']);
  await enter(enter(user.click(2, 0), '0').click(-5, 0, { ctrl: true }).click(2, 0), '.5');
  expect([user.wkt(), user.host.notices]).toEqual([['LINESTRING (-5 0, 5 0)'], ['Give a factor above 0.']]);
});

test.each([
  [{ Copies: 2 }, ['LINESTRING (10 0, 10 1)', 'LINESTRING (10 10, 10 11)']],
  [{ 'Place by': 'spacing', Spacing: 8 }, ['LINESTRING (8 0, 8 1)', 'LINESTRING (10 6, 10 7)']],
  [{ 'Place by': 'both', Copies: 1, Spacing: 15, 'Turn with the line': true }, ['LINESTRING (10 5, 9 5)']],
])('copies go along a line with %o', async (options, copies) => {
  const user = drive({ a: layerOf('LINESTRING', 'LINESTRING (0 0, 0 1)') })
    .click(0, 0.5)
    .run('copy-along');
  for (const option of Object.entries(options)) user.step(setOption(...option));
  await draw(user, [0, 0], [10, 0], [10, 10]);
  expect(user.wkt().slice(1)).toEqual(copies);
});

test('point symbols turn and shift by their fields, and the point stays', async () => {
  const user = drive({ a: GESTURES['rotate-symbols'].layer });
  const values = () => user.features()[0].properties;
  await user.run('rotate-symbols').drag([
    [0, 0],
    [-5, 1],
  ]);
  expect(values().angle).toBe(281);
  await user
    .drag(
      [
        [0, 0],
        [-5, 1],
      ],
      { ctrl: true },
    )
    .run('offset-symbols')
    .drag([
      [0, 0],
      [2, 1],
    ]);
  expect(values()).toEqual({ angle: 285, shift: '100,-50' });
  await user.clicks([2, 1], [1, -1]);
  expect([values().shift, user.wkt()]).toEqual(['50,50', ['POINT (0 0)']]);
});

test('without a bound field the symbol tools say what to do', async () => {
  const user = drive({ a: layerOf('POINT', 'POINT (0 0)') });
  await user.run('rotate-symbols');
  expect(user.host.notices).toEqual(["Choose a field for the rotation in the layer's style first."]);
});

test('choosing Rotate again gives up the rotation', async () => {
  const user = line();
  await user.run('rotate').click(10, 0).move(5, 5).run('rotate').key('Enter');
  expect([user.edits(), user.editor.tools.current.value.id]).toEqual([[], 'rotate']);
});
