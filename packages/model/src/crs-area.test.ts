import { expect, test } from 'vitest';
import { createAreaCheck, WGS84 } from './index.ts';

const projected = (proj4) => ({ code: 'EPSG:1', name: '', proj4, geographic: false });
const UTM = projected('+proj=utm +zone=32 +ellps=GRS80 +units=m');
const MERCATOR = projected('+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m');

test.each([
  ['metres as degrees', WGS84, [567245, 5718368], undefined, /is no longitude/],
  ['degrees as metres', UTM, [9.97, 51.61], undefined, /looks like a longitude/],
  ['degrees beside real data', UTM, [9, 51], [567000, 5718000], /looks like a longitude/],
  ['degrees as Mercator', MERCATOR, [-73.98, 40.75], undefined, /looks like a longitude/],
  ['swapped axes', UTM, [5718368, 567245], undefined, /outside the area/],
  ['a zone before the easting', UTM, [32567245, 5718368], undefined, /outside the area/],
])('%s are questioned', (_, crs, [x, y], known, reason) => {
  expect(createAreaCheck(crs)([x, y, x, y], known)?.reason).toMatch(reason);
});

test.each([
  ['the Pacific counted to 360', WGS84, [190, -17], undefined],
  ['Görlitz, two zones east', UTM, [918000, 5683000], undefined],
  ['a sketch at the origin', UTM, [10, 10], undefined],
  ['a local grid', UTM, [9.97, 51.61], [120, 80]],
  ['a projection that cannot be converted', projected('+proj=unheard'), [1e9, 1e9], undefined],
])('%s is not', (_, crs, [x, y], known) => {
  expect(createAreaCheck(crs)([x, y, x, y], known)).toBeNull();
});
