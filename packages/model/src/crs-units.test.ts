import { expect, test } from 'vitest';
import { WGS84 } from './crs.ts';
import { fitsDegrees, isInFeet, metresPerUnit, scaleDenominator } from './crs-units.ts';

const crs = (unit) => ({ code: 'X', name: 'X', proj4: `+proj=tmerc ${unit}`, geographic: false });

test('the unit comes from its name or its length', () => {
  const units = ['', '+units=m', '+units=ft', '+units=us-ft', '+to_meter=0.3047972654', '+to_meter=0.201166'].map(crs);
  expect(units.map(metresPerUnit)).toEqual([1, 1, 0.3048, 1200 / 3937, 0.3047972654, 0.201166]);
  expect([...units, WGS84].map(isInFeet)).toEqual([false, false, true, true, true, false, false]);
  expect(scaleDenominator(units[1], 0.28)).toBeCloseTo(1000);
});

test('a box fits degrees up to the poles and the antimeridian', () => {
  expect(fitsDegrees([-180, -90, 180, 90])).toBe(true);
  expect([fitsDegrees([0, 0, 181, 1]), fitsDegrees([0, -91, 1, 1])]).toEqual([false, false]);
});
