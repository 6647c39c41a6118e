import type { Box } from '@metes/geometry';
import type { CrsDefinition } from './coordinates/definition.ts';

/** Along the equator. */
export const DEGREE_METRES = 111_319.49;
/** The OGC's standard pixel. */
const PIXEL_METRES = 0.00028;
const UNIT_METRES: Readonly<Record<string, number>> = { m: 1, ft: 0.3048, 'us-ft': 1200 / 3937, km: 1000 };

/** Like `m` or `us-ft`; `°` for degrees. */
export function unitName({ geographic, grads, proj4 }: CrsDefinition): string {
  if (grads) return 'grad';
  return geographic ? '°' : (proj4.match(/\+units=(\S+)/)?.[1] ?? (proj4.includes('+to_meter') ? 'units' : 'm'));
}

/** Each shape that is converted asks. */
const units = new WeakMap<CrsDefinition, number>();

export function metresPerUnit(crs: CrsDefinition): number {
  if (crs.geographic) return DEGREE_METRES * (crs.grads ? 0.9 : 1);
  const metres = units.get(crs) ?? Number(crs.proj4.match(/\+to_meter=(\S+)/)?.[1] ?? UNIT_METRES[unitName(crs)] ?? 1);
  units.set(crs, metres);
  return metres;
}

/** In any kind of foot: international, US survey, Clarke's and so on. */
export function isInFeet(crs: CrsDefinition): boolean {
  return Math.abs(metresPerUnit(crs) - UNIT_METRES.ft) < 1e-4;
}

/** The N of the scale 1:N. */
export function scaleDenominator(crs: CrsDefinition, unitsPerPixel: number): number {
  return (unitsPerPixel * metresPerUnit(crs)) / PIXEL_METRES;
}

/** Whether grid lengths are ground lengths. Degrees are no length, and Mercator adds half in much of Europe. */
export function hasTrueGrid({ geographic, proj4 }: CrsDefinition): boolean {
  return !geographic && !/\+proj=(merc|webmerc|eqc)\b/.test(proj4);
}

/** Whether the box lies within the range of longitudes and latitudes. */
export function fitsDegrees([left, bottom, right, top]: Box): boolean {
  return left >= -180 && right <= 180 && bottom >= -90 && top <= 90;
}
