import { expect, test } from 'vitest';
import { drive, layerOf, rounded, SQUARE, verticesOf } from '../testing/drive.ts';

//  (0 10) +------+ (10 10)
//         |      |------+ (15 5)
//   (0 0) +------+      | (15 0)
const layers = {
  a: layerOf('LINESTRING'),
  parcels: layerOf('POLYGON', SQUARE),
  roads: layerOf('LINESTRING', 'LINESTRING (10 5, 15 5, 15 0)'),
};
const tracing = (scene, own = layers) => drive(own, scene).key('T').key('N');

test('shows and takes the shortest path across layers', async () => {
  const user = tracing();
  const path = [
    [2, 0],
    [10, 0],
    [10, 5],
    [15, 5],
    [15, 1],
  ];
  await user.click(2, 0.1).move(15.1, 1);
  expect(user.overlays('rubberBand')[0].geometry.parts[0].paths[0].points).toEqual(path);
  await user.click(15.1, 1).rightClick();
  expect(verticesOf(user)).toEqual(path);
});

test('T switches it within a sketch, and Backspace takes back a whole traced stretch', async () => {
  const user = tracing();
  await user.clicks([0, 2], [2, 0], [10, 8]).key('Backspace').key('T').click(10, 8).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (0 2, 0 0, 2 0, 10 8)']);
});

test('goes straight where nothing connects the points, or the layer is not snapped to', async () => {
  const user = tracing({ snapping: { mode: 'perLayer' } }, { ...layers, post: layerOf('POINT', 'POINT (20 20)') });
  user.editor.settings.setLayerSnapping('parcels', { enabled: false });
  await user.clicks([2, 0], [15, 1], [20, 20]).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (2 0, 15 1, 20 20)']);
});

test.each([
  [
    1,
    [
      [2, 1],
      [9, 1],
      [9, 5],
      [9, 8],
    ],
  ],
  [
    -1,
    [
      [2, -1],
      [11, -1],
      [11, 5],
      [11, 8],
    ],
  ],
])('an offset of %i runs beside the path, with a true corner where the user clicked', async (traceOffset, expected) => {
  const user = tracing({ snapping: { traceOffset } });
  await user.clicks([2, 0], [10, 0], [10, 8]).rightClick();
  expect(rounded(verticesOf(user))).toEqual(expected);
});

test('keeps arcs and Z', async () => {
  const kerb = 'COMPOUNDCURVE Z ((0 0 1, 4 0 2), CIRCULARSTRING Z (4 0 2, 6 2 3, 8 0 4))';
  const user = tracing({}, { a: layerOf('COMPOUNDCURVE Z', kerb) });
  await user.clicks([0, 0], [8, 0]).rightClick();
  expect(user.wkt()).toEqual([kerb, kerb]);
});

test('copies the stored vertices when the map has another CRS', async () => {
  const stored = [
    [2600000.1, 1200000.2],
    [2600010.3, 1200005.4],
    [2600020.5, 1200001.6],
    [2600030.7, 1200009.8],
  ];
  const wkt = `LINESTRING (${stored.map((p) => p.join(' ')).join(', ')})`;
  const user = tracing({ mapCrs: 'EPSG:3857' }, { a: { ...layerOf('LINESTRING', wkt), crs: 'EPSG:2056' } });
  await user
    .clicks(...[[2600005.2, 1200002.8], stored[3]].map(user.editor.project.transform('EPSG:2056', 'EPSG:3857')))
    .rightClick();
  expect(verticesOf(user).slice(1)).toEqual(stored.slice(1));
});

test('needs snapping', async () => {
  const user = drive(layers);
  await user.key('S').key('T');
  expect(user.host.notices).toEqual([expect.stringContaining('Enable snapping first')]);
});
