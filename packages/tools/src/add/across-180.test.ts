import { area, bounds, parseWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { drive, layerOf } from '../testing/drive.ts';

/** 180° on a map in Web Mercator. */
const EDGE = 20_037_508.342789244;
const CORNERS = [
  [EDGE - 1000, 0],
  [EDGE + 1000, 0],
  [EDGE + 1000, 1000],
  [EDGE - 1000, 1000],
];
const SQUARE_DEGREE = 111_319.49 ** 2;

function atTheEdge(layers) {
  return drive(layers, { mapCrs: 'EPSG:3857', center: [EDGE, 0], unitsPerPixel: 2 });
}

const inDegrees = (type, ...features) => ({ ...layerOf(type, ...features), crs: 'EPSG:4326' });

test.each([
  ['MULTIPOLYGON', 2],
  ['POLYGON', 1],
])('drawn across 180° on a layer of %s, a shape keeps its ground', async (type, parts) => {
  const user = atTheEdge({ a: inDegrees(type) });
  await user
    .key('3')
    .clicks(...CORNERS)
    .rightClick();
  const shape = parseWkt(user.wkt()[0]);
  expect(shape.parts).toHaveLength(parts);
  expect((area(shape) * SQUARE_DEGREE) / 2e6).toBeCloseTo(1, 4);
  const store = user.editor.features.of('a');
  expect(area(store.mapGeometry(store.inLayerBox([-180, -1, 181, 1])[0])) / 2e6).toBeCloseTo(1, 4);
});

test('pasted across 180°, it is cut', async () => {
  const user = atTheEdge({ a: inDegrees('MULTIPOLYGON') });
  await user.host.writeClipboard(`SRID=3857;POLYGON ((${[...CORNERS, CORNERS[0]].map((each) => each.join(' '))}))`);
  await user.key('Ctrl+V');
  expect((area(parseWkt(user.wkt()[0])) * SQUARE_DEGREE) / 2e6).toBeCloseTo(1, 4);
});

test('a vertex that is dragged over 180° is asked about', async () => {
  const user = atTheEdge({ a: inDegrees('LINESTRING', 'LINESTRING (179.98 0, 179.99 0)') });
  await user
    .answer(null)
    .run('vertex-tool')
    .drag([
      [EDGE - 1113.19, 0],
      [EDGE + 1000, 0],
    ]);
  expect(user.host.asked).toMatchObject([{ request: { message: expect.stringContaining('the long way round') } }]);
  expect(bounds(parseWkt(user.wkt()[0]))).toEqual([179.98, 0, 179.99, 0]);
});
