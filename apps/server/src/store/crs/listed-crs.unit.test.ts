import { readFileSync } from 'node:fs';
import { conversionDoubt, createConversion, createTransform, metresPerUnit, WGS84 } from '@metes/model';
import { describe, expect, test } from 'vitest';
import { listedCrs } from './listed-crs.ts';

const crs = (number) => listedCrs(`EPSG:${number}`);
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describe('one place in each of 486 CRSs, as PROJ 9.1 converts it with the grids of Debian', () => {
  const cases = readFileSync(new URL('./crs-points.jsonl', import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const results = cases.map(({ crs: code, lonLat, xy }) => {
    const definition = listedCrs(code);
    const { transform, operationAt } = createConversion(WGS84, definition);
    const back = createTransform(definition, WGS84)(transform(lonLat));
    const off = apart(transform(lonLat), xy) * metresPerUnit(definition);
    return { code, off, accuracy: operationAt(lonLat).accuracy, drift: apart(back, lonLat) * 111_320 };
  });

  test('98% come within a metre', () => {
    expect(results.filter(({ off }) => off <= 1).length / results.length).toBeGreaterThanOrEqual(0.98);
  });

  test('none is further off than it says', () => {
    expect(results.filter(({ off, accuracy }) => accuracy !== null && !(off <= accuracy + 0.001))).toEqual([]);
  });

  test('each comes back to within the two centimetres that dropping the height costs', () => {
    expect(results.filter(({ drift }) => !(drift < 0.02))).toEqual([]);
  });
});

test.each([
  ['west and south', 2053, [28.2, -26], [80095.8, 2877079.7], 0.1],
  ['south and west', 5513, [14.42, 50.087], [1043051.909, 742905.575], 0.001],
  ['grads from Paris', 4807, [2.35, 48.85], [0.0149931008, 54.2778547067], 1e-8],
  ['a shift about a pivot', 5174, [126.978, 37.5665], [197986.746, 451579.851], 0.001],
  ['a rotation of several minutes', 10641, [-63.23455, 17.63455], [5026.6025, 1780.756], 0.001],
  ['the best shift that needs no grid', 27200, [174.776, -41.289], [2658737.229, 5989352.691], 0.001],
])('%s: EPSG:%i', (_, number, degrees, expected, tolerance) => {
  expect(apart(createTransform(WGS84, crs(number))(degrees), expected)).toBeLessThan(tolerance);
});

test('NAD27 reaches NAD83 through WGS 84, and names the grid that it lacks', () => {
  const place = [400_000, 3_770_000];
  expect(apart(createTransform(crs(26711), crs(26911))(place), [399_920, 3_770_196])).toBeLessThan(5);
  const { reason } = conversionDoubt(crs(26711), crs(26911), [place]);
  expect(reason).toContain('may be off by 11 m');
  expect(reason).toMatch(/us_noaa_\w*conus\.tif/);
});

test('two datums with a shift of their own do not go through WGS 84', () => {
  const { transform, operationAt } = createConversion(crs(28356), crs(7856));
  expect(apart(transform([334_000, 6_252_000]), [334_000, 6_252_000])).toBeCloseTo(1.5, 1);
  expect(operationAt([334_000, 6_252_000])).toMatchObject({ name: 'GDA94 to GDA2020 (1)', accuracy: 0.01 });
});

test('within one datum nothing is in doubt, and Z and M stay', () => {
  const { transform, operationAt } = createConversion(crs(31467), crs(31468));
  expect(operationAt([3_600_000, 5_500_000]).accuracy).toBe(0);
  expect(transform([3_600_000, 5_500_000, 12, 7]).slice(2)).toEqual([12, 7]);
});

test('where the dataset contradicts itself by a mile, as in Kosovo, it promises no better', () => {
  expect(createConversion(crs(9141), crs(8682)).operationAt([7_513_000, 4_724_000]).accuracy).toBeGreaterThan(1500);
});

test('a place that no shift covers has no accuracy', () => {
  expect(createConversion(WGS84, crs(4267)).operationAt([10, 50]).accuracy).toBeNull();
});

test('the page, which has a definition as JSON, gets the same bits', () => {
  const place = [-118.2, 34.05];
  const copy = JSON.parse(JSON.stringify(crs(26711)));
  expect(createTransform(WGS84, copy)(place)).toEqual(createTransform(crs(4326), crs(26711))(place));
});

test.each([
  [4258, true],
  [31467, true],
  [2180, true],
  [3006, true],
  [32661, true],
  [25832, false],
  [3031, false],
  [5513, false],
])('EPSG:%i has its northing first: %s', (number, expected) => {
  expect(crs(number).northFirst).toBe(expected);
});
