import { expect, test } from 'vitest';
import { Driver } from '../driver/driver.ts';
import { suggestedCrs } from './suggested-crs.ts';

test.each([
  ['EPSG:25832', 'EPSG:4326', [500_000, 6_000_000], null],
  ['EPSG:3857', 'EPSG:2056', [828_000, 5_934_000], 'EPSG:2056'],
  ['EPSG:3857', 'EPSG:4326', [-11_131_949, 4_865_942], 'EPSG:32614'],
  ['EPSG:4326', 'EPSG:3857', [151.2, -33.9], 'EPSG:32756'],
  ['EPSG:4326', 'EPSG:4326', [10, -88], 'EPSG:5042'],
])('a map in %s with a layer in %s, at %j, is offered %s', (mapCrs, crs, center, expected) => {
  const { editor } = new Driver([], {
    layers: { a: { geometryType: 'POINT', crs } },
    mapCrs,
    center,
    unitsPerPixel: 1e-5,
  });
  expect(suggestedCrs(editor)).toBe(expected);
});
