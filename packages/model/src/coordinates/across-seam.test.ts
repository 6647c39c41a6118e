import { area, bounds, isValid, length, parseWkt, segmentize } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import { createTransform, transformBox, transformGeometry, transformShape, WGS84 } from '../crs.ts';
import { fromGeography } from './across-seam.ts';

const crs = (code, proj4) => ({ code, name: code, proj4: `${proj4} +datum=WGS84`, geographic: false });
const FIJI = crs('fiji', '+proj=tmerc +lat_0=-17 +lon_0=178.75 +k=0.99985 +x_0=2000000 +y_0=4000000');
const POLAR = crs('polar', '+proj=stere +lat_0=-90 +lat_ts=-71');
const MERCATOR = crs('mercator', '+proj=merc');
const PACIFIC = crs('pacific', '+proj=merc +lon_0=150');

const square = (x, y, side) => `(${x} ${y}, ${x + side} ${y}, ${x + side} ${y + side}, ${x} ${y + side}, ${x} ${y})`;
const ISLAND = `POLYGON (${square(2_120_000, 4_000_000, 20_000)})`;
const convert = (wkt, from, to, crossing) => transformShape(parseWkt(wkt), createTransform(from, to), crossing);

describe.each([
  ['an island across 180°', ISLAND, FIJI, 2],
  [
    'one with a lake across it too',
    `POLYGON (${square(2_120_000, 4_000_000, 20_000)}, ${square(2_128_000, 4_008_000, 8000)})`,
    FIJI,
    2,
  ],
  ['a square over the pole', `POLYGON (${square(-1e5, -1e5, 2e5)})`, POLAR, 1],
  ['one that has the pole off its middle', `POLYGON (${square(-3e4, -7e4, 2e5)})`, POLAR, 1],
  ['a ring round the pole', `POLYGON (${square(-1e5, -1e5, 2e5)}, ${square(-1e4, -2e4, 5e4)})`, POLAR, 1],
  ['a square with a corner on the pole', `POLYGON (${square(0, 0, 1e5)})`, POLAR, 1],
  ['one with a side on 180°', `POLYGON (${square(-1e5, -2e5, 1e5)})`, POLAR, 1],
  ['one beside the pole', `POLYGON (${square(-5e4, 1e4, 1e5)})`, POLAR, 1],
])('%s', (_, wkt, own, parts) => {
  const degrees = convert(wkt, own, WGS84);
  const back = transformShape(degrees, createTransform(WGS84, own));

  test('is valid in degrees, and in range', () => {
    expect(isValid(degrees)).toBe(true);
    expect(degrees.parts).toHaveLength(parts);
    expect(Math.max(...bounds(degrees).map(Math.abs))).toBeLessThanOrEqual(180);
  });

  test('comes back as one valid shape on the same ground', () => {
    expect(isValid(back)).toBe(true);
    expect(back.parts).toHaveLength(1);
    expect(area(back) / area(parseWkt(wkt))).toBeCloseTo(1, 3);
  });
});

test('the island is a fifth of a degree wide, and no band', () => {
  expect(area(convert(ISLAND, FIJI, WGS84))).toBeCloseTo(0.034, 3);
});

test('the square is closed over the pole', () => {
  expect(bounds(convert(`POLYGON (${square(-1e5, -1e5, 2e5)})`, POLAR, WGS84)).slice(0, 3)).toEqual([-180, -90, 180]);
});

test('a cap of four vertices in degrees is a disc round the pole', () => {
  const cap = convert('POLYGON ((-180 -90, 180 -90, 180 -89, -180 -89, -180 -90))', WGS84, POLAR);
  const [, radius] = createTransform(WGS84, POLAR)([0, -89]);
  expect(area(cap) / (Math.PI * radius ** 2)).toBeCloseTo(1, 3);
  expect(isValid(cap)).toBe(true);
});

test('a line is cut, with its height at the cut', () => {
  const { parts } = convert('LINESTRING Z (179.9 0 10, 180.1 0 20)', WGS84, MERCATOR);
  const edge = (side) => [expect.closeTo(side * 20_037_508.343, 2), expect.closeTo(0, 6), expect.closeTo(15, 6)];
  expect([parts[0].paths[0].points.at(-1), parts[1].paths[0].points[0]]).toEqual([edge(1), edge(-1)]);
});

test('for a layer of single parts it runs on past 180, and is cut for the map', () => {
  const whole = convert(ISLAND, FIJI, WGS84, 'whole');
  expect(whole.type).toBe('POLYGON');
  expect(bounds(whole)[2]).toBeCloseTo(180.06, 1);
  expect(area(transformShape(whole, createTransform(WGS84, MERCATOR))) / 4e8).toBeCloseTo(1.09, 1);
});

test('a map with another seam cuts there', () => {
  const atlantic = convert('LINESTRING (-100 0, 100 0)', WGS84, PACIFIC);
  expect(atlantic.parts).toHaveLength(2);
  expect(length(atlantic)).toBeCloseTo(200 * 111_319.4908, 0);
});

test.each([
  'POLYGON ((-170 0, 170 0, 170 10, -170 10, -170 0))',
  'POLYGON ((-180 -80, 180 -80, 180 80, -180 80, -180 -80))',
])('what is really that wide keeps its vertices: %s', (wkt) => {
  const transform = createTransform(WGS84, MERCATOR);
  expect(transformShape(parseWkt(wkt), transform)).toEqual(transformGeometry(segmentize(parseWkt(wkt)), transform));
});

test('a box across 180° reaches both ends, and one round the pole reaches that', () => {
  const [west, , east] = transformBox([2_120_000, 4_000_000, 2_140_000, 4_020_000], createTransform(FIJI, WGS84));
  expect([west, east]).toEqual([-180, 180]);
  expect(transformBox([-3e4, -7e4, 2e5, 2e5], createTransform(POLAR, WGS84)).slice(0, 3)).toEqual([-180, -90, 180]);
});

test('a geography takes the short way round', () => {
  expect(length(fromGeography(parseWkt('LINESTRING (179.9 0, -179.9 0)')))).toBeCloseTo(0.2, 9);
  expect(area(fromGeography(parseWkt('POLYGON ((0 80, 120 80, -120 80, 0 80))')))).toBeCloseTo(3600, 6);
});
