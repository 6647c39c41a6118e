import { expect, test } from 'vitest';
import { areas, draw, drive, layerOf, lock, SQUARE } from '../testing/drive.ts';

const labels = (user) => user.overlays('label').map(({ lines }) => lines);
const empty = (scene) => drive({ a: layerOf('POLYGON') }, scene);

test.each([
  ['rectangle-extent', '4.00 m × 3.00 m'],
  ['circle-2-points', 'Radius 2.50 m'],
  ['ellipse-center', '8.00 m × 6.00 m'],
  ['regular-center-corner', 'Side 5.00 m'],
])('%s gives its dimensions at the pointer', async (id, expected) => {
  const user = empty();
  await user.run(id).click(0, 0).move(4, 3);
  expect(labels(user)[0][2]).toBe(expected);
});

test("a distance typed for an ellipse's second axis counts from the centre", async () => {
  const user = empty();
  await user
    .run('ellipse-center-2-points')
    .clicks([0, 0], [10, 0])
    .step(lock({ d: 4 }))
    .click(1, 9);
  expect(areas(user)[0]).toBeCloseTo(Math.PI * 10 * 4, 0);
});

test('an outline that crosses itself says so in place of an area, away from the sketch', async () => {
  const user = empty();
  await user.run('add-polygon').clicks([0, 0], [10, 10], [10, 0]).move(0, 8);
  expect(labels(user)).toEqual([['12.81 m', '141.34°', 'Crosses itself']]);
  await user.move(5, -8);
  expect(user.overlays('label')[0].away[1]).toBeGreaterThan(-8);
});

test('a traced stretch gives its length along the way', async () => {
  const user = drive({ a: layerOf('LINESTRING', 'LINESTRING (0 0, 4 0, 4 3)') });
  await user.run('add-line').run('tracing').click(0, 0).move(4, 3);
  expect(labels(user)).toEqual([['5.00 m', '36.87°', '7.00 m in all']]);
});

// PostGIS gives 55.708 km and 3,084.9 km² for these as geography.
test.each([
  ['EPSG:4326', [1, 60, 60.5], ['55.71 km']],
  ['EPSG:3857', [111319.49, 8399737.89, 8511908.69], ['55.71 km', '90.00°']],
])('on a map in %s, sizes are those on the ground', async (mapCrs, [east, south, north], step) => {
  const user = drive({ a: { geometryType: 'POLYGON', crs: 'EPSG:4326' } }, { mapCrs, unitsPerPixel: east / 1000 });
  await user.run('add-polygon').clicks([0, north], [0, south], [east, south]).move(east, north);
  expect(labels(user)).toEqual([[...step, expect.stringMatching(/^3,08\d\.\d\d km²$/)]]);
});

test('a split shows the area of each piece', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE) });
  await user.run('split-features').click(3, -5).move(3, 15);
  expect(labels(user).slice(0, 2)).toEqual([['70.00 m²'], ['30.00 m²']]);
});

test('a new polygon shows what Avoid overlap will leave of it', async () => {
  const user = drive({ a: layerOf('POLYGON', SQUARE) });
  await user.run('add-polygon').clicks([6, 2], [16, 2], [16, 8]).move(6, 8);
  expect(user.overlays('preview')).toEqual([]);
  await user.run('avoid-overlap');
  expect([user.overlays('preview').length, labels(user)[0]]).toEqual([1, ['36.00 m²']]);
  await draw(user, [6, 8]);
  expect(areas(user)).toEqual([100, 36]);
});
