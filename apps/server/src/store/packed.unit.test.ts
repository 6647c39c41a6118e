import { parseWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { pack, unpack } from './packed.ts';

test.each([
  'POLYGON EMPTY',
  'MULTIPOINT M ((1 2 3), (-0 5 6))',
  'MULTISURFACE ZM (CURVEPOLYGON ZM (COMPOUNDCURVE ZM (CIRCULARSTRING ZM (0 0 1 2, 1 1 3 4, 2 0 5 6), (2 0 5 6, 0 0 1 2))))',
  'GEOMETRYCOLLECTION (POINT (1 2), MULTIPOLYGON (((0 0, 4 0, 4 4, 0 0), (2 1, 3 1, 3 2, 2 1))))',
])('%s comes back from another thread as it was', async (wkt) => {
  const geometry = parseWkt(wkt);
  expect(geometry).toHaveProperty('parts');
  expect(await unpack(structuredClone(pack(geometry)))).toEqual(geometry);
});
