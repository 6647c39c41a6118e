import { expect, test } from 'vitest';
import { lineString } from '../core/construct.ts';
import { wkt } from '../testing/wkt.ts';
import { snapToGeometries } from './snap-to-geometries.ts';

test('leaves a shared arc whole', () => {
  const arc = wkt('CIRCULARSTRING (0 0, 5 5, 10 0)');
  expect(snapToGeometries(arc, [arc], 0.1)).toBe(arc);
});

test('finds nothing to change in what it has snapped to a slanted edge', () => {
  const edge = wkt('LINESTRING (567300.123 5718400.456, 567391.789 5718437.321)');
  const beside = lineString(Array.from({ length: 50 }, (_, i) => [567310 + i, 5718404.5 + i * 0.4]));
  const snapped = snapToGeometries(beside, [edge], 1);
  expect(snapped).not.toEqual(beside);
  expect(snapToGeometries(snapped, [edge], 1)).toBe(snapped);
});
