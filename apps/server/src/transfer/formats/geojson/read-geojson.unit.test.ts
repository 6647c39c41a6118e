import { expect, test } from 'vitest';
import { readFile } from '../../../testing/read-file.ts';

const feature = (geometry, more = '') => `{"type": "Feature", "properties": {"n": 1}, "geometry": ${geometry}${more}}`;
const point = (coordinates) => `{"type": "Point", "coordinates": ${coordinates}}`;

test.each([point('[null, null]'), point('[NaN, NaN]'), point('[-Infinity, 1]'), point('[1]'), '{"type": "Circle"}'])(
  'a feature with the geometry %s is kept without one',
  async (geometry) => {
    const { shapes, codes } = await readFile('a.geojson', `[${feature(point('[10, 53]'))}, ${feature(geometry)}]`);
    expect(shapes).toEqual(['POINT (10 53)', null]);
    expect(codes).toEqual(['geometry_unreadable']);
  },
);

test('a file in which no shape can be read is refused', async () => {
  await expect(readFile('a.geojson', feature(point('[1]')))).rejects.toThrow(/^Feature 1: /);
});

test('measures that are all null are none', async () => {
  const line = '{"type": "LineString", "coordinates": [[10, 53, 5, null], [11, 54, 6, null]]}';
  expect((await readFile('a.geojson', line)).shapes).toEqual(['LINESTRING Z (10 53 5, 11 54 6)']);
});

test.each([
  [`, "place": ${point('[565000, 5934000]')}`, ['place_skipped']],
  [', "title": "Oak"', ['value_skipped']],
  [', "place": null, "bbox": [1, 2, 1, 2]', []],
])('the members %s give the warnings %j', async (more, codes) => {
  expect((await readFile('a.json', feature('null', more))).codes).toEqual(codes);
});

test('Esri JSON is refused by name', async () => {
  const json = '{"features": [{"attributes": {"name": "Oak"}, "geometry": {"x": 10, "y": 53}}]}';
  await expect(readFile('a.json', json)).rejects.toThrow(/Esri JSON/);
});
