import { side } from '@metes/geometry';
import { expect, test } from 'vitest';
import { drive, layerOf, SQUARE, verticesOf } from '../testing/drive.ts';

//  (0 10) +------+ (10 10)
//         |      |
//  (-5 3) ---------------- (15 3)
//   (0 0) +------+ (10 0)
const layers = {
  points: layerOf('POINT', 'POINT (20 20)'),
  parcels: layerOf('POLYGON', SQUARE),
  roads: layerOf('LINESTRING', 'LINESTRING (-5 3, 12 3, 15 3)'),
};

async function snapAt(user, x, y) {
  await user.move(x, y);
  return user.overlays('snap').map(({ kind, position }) => [kind, ...position])[0] ?? null;
}

const adding = (scene, own = layers) => drive(own, scene).key('N');

test.each([
  [{}, [10.1, 9.9], ['vertex', 10, 10]],
  [{}, [10.1, 7], ['segment', 10, 7]],
  [{}, [10.3, 7], null],
  [{ targets: ['vertex'] }, [10.1, 7], null],
  [{ targets: ['segment'] }, [9.875, 10.1], ['segment', 9.875, 10]],
  [{ intersections: true }, [10.1, 3.05], ['intersection', 10, 3]],
  [{ intersections: true }, [10.1, 0.05], ['vertex', 10, 0]],
  [{ targets: ['midpoint', 'segment'] }, [5.1, 10.1], ['midpoint', 5, 10]],
  [{ targets: ['centroid'] }, [5.1, 5.1], ['centroid', expect.closeTo(5, 12), expect.closeTo(5, 12)]],
  [{ targets: ['lineEnd'] }, [15.1, 3], ['lineEnd', 15, 3]],
  [{ targets: ['lineEnd'] }, [12.1, 3], null],
  [{ targets: ['area'] }, [7, 7], ['area', 7, 7]],
  [{ tolerance: 2, unit: 'mapUnits' }, [11, 11], ['vertex', 10, 10]],
  [{ mode: 'activeLayer' }, [10.1, 10], null],
  [{ mode: 'activeLayer' }, [20.1, 20], ['vertex', 20, 20]],
  [{ minScale: 100 }, [10.1, 10], null],
  [{ maxScale: 50 }, [10.1, 10], null],
  [{ minScale: 50, maxScale: 100 }, [10.1, 10], ['vertex', 10, 10]],
])('with %j, %j snaps to %j', async (snapping, [x, y], expected) => {
  expect(await snapAt(adding({ snapping }), x, y)).toEqual(expected);
});

test('S switches snapping, and pixels follow the zoom', async () => {
  const user = adding().key('S');
  expect(await snapAt(user, 10.1, 10)).toBeNull();
  user.key('S').look([0, 0], 0.2);
  expect(await snapAt(user, 11, 11)).toEqual(['vertex', 10, 10]);
});

test('each layer can have its own rule', async () => {
  const user = adding({ snapping: { mode: 'perLayer' } });
  user.editor.settings.setLayerSnapping('parcels', { enabled: false });
  user.editor.settings.setLayerSnapping('roads', { targets: ['vertex'], tolerance: 3, unit: 'mapUnits' });
  expect([await snapAt(user, 10, 10), await snapAt(user, 10, 3)]).toEqual([null, ['vertex', 12, 3]]);
});

test('hidden layers are never snapped to, and hidden features only on request', async () => {
  const style = { type: 'categorized', symbol: {}, field: 'use', classes: [{ value: null, symbol: {}, hidden: true }] };
  const user = adding({}, { ...layers, parcels: { ...layers.parcels, style } });
  expect(await snapAt(user, 10.1, 10)).toBeNull();
  user.editor.settings.setDigitizing({ snapToInvisible: true });
  expect(await snapAt(user, 10.1, 10)).toEqual(['vertex', 10, 10]);
  user.editor.project.setVisible('parcels', false);
  expect(await snapAt(user, 10.1, 10)).toBeNull();
});

test('unsaved features are snapped to until they are undone', async () => {
  const user = adding().click(30, 30);
  expect(await snapAt(user, 30.1, 30)).toEqual(['vertex', 30, 30]);
  expect(await snapAt(user.key('Ctrl+Z'), 30.1, 30)).toBeNull();
});

test('snaps to the sketch itself on request', async () => {
  const user = adding({}, { a: layerOf('LINESTRING') }).clicks([0, 0], [4, 0], [4, 4]);
  expect(await snapAt(user, 0.1, 0.1)).toBeNull();
  expect(await snapAt(user.run('snap-self'), 2, 0.1)).toEqual(['segment', 2, 0]);
  await user.click(0.1, 0.1).rightClick();
  expect(user.wkt()).toEqual(['LINESTRING (0 0, 4 0, 4 4, 0 0)']);
});

test('a project starts from the defaults of the user', () => {
  const snappingDefaults = { enabled: false, targets: ['vertex'], tolerance: 3, unit: 'mapUnits' };
  expect(drive(layers, { digitizing: { snappingDefaults } }).editor.settings.snapping.value).toMatchObject(
    snappingDefaults,
  );
});

test('points land on the grid of the layer, which shows once zoomed in', async () => {
  const user = adding({}, { a: { ...layerOf('POINT'), precision: 0.1 } });
  expect(await snapAt(user, 0.31, 0.68)).toEqual(['grid', 0.3, 0.7]);
  expect(user.overlays('grid')).toEqual([]);
  user.look([0, 0], 0.005);
  expect(user.overlays('grid')[0].geometry.parts).toHaveLength(2 * 251);
  await user.click(0.31, 0.68);
  expect(user.wkt()).toEqual(['POINT (0.3 0.7)']);
});

test('far out, a segment snap is on the segment to floating-point precision', async () => {
  const user = adding(
    { unitsPerPixel: 5000, snapping: { targets: ['segment'] } },
    { a: layerOf('POINT'), b: layerOf('LINESTRING', 'LINESTRING (0 0, 10 3)') },
  );
  await user.click(-2996, 10001);
  expect(verticesOf(user)[0][0]).toBeCloseTo(43 / 10.9, 9);
  expect(Math.abs(side([0, 0], [10, 3], verticesOf(user)[0]))).toBeLessThan(1e-14);
});

test('vertices that are snapped to keep their bits when the map has another CRS', async () => {
  const corners = [
    [-20123.456789, 290123.123456],
    [-20101.987654, 290131.700001],
    [-20110.1, 290150.333333],
  ];
  const wkt = `POLYGON ((${[...corners, corners[0]].map((p) => p.join(' ')).join(', ')}))`;
  const user = adding({ mapCrs: 'EPSG:3857' }, { a: { ...layerOf('POLYGON', wkt), crs: 'EPSG:31255' } });
  const [a, b] = corners.map(user.editor.project.transform('EPSG:31255', 'EPSG:3857'));
  await user.clicks([a[0] + 0.1, a[1]], [b[0], b[1] - 0.1], [b[0], b[1] - 30]).rightClick();
  expect(verticesOf(user).slice(0, 2)).toEqual(corners.slice(0, 2));
});
