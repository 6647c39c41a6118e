import type { Box } from '@metes/geometry';

/* Areas of use, in degrees. One that crosses 180° has its west beyond its east. */

export const RADIANS = Math.PI / 180;

/** Into -180 to 180, with a little slack, so that rounding does not throw 180 to the other side. */
export function wrapLongitude(degrees: number): number {
  return Math.abs(degrees) <= 180 + 1e-10 ? degrees : degrees - 360 * Math.round(degrees / 360);
}

function width([west, , east]: Box): number {
  return east >= west ? east - west : east - west + 360;
}

export function areaHolds([west, south, east, north]: Box, longitude: number, latitude: number): boolean {
  if (latitude < south || latitude > north) return false;
  return west <= east ? longitude >= west && longitude <= east : longitude >= west || longitude <= east;
}

export function areaSize(area: Box): number {
  return width(area) * (Math.sin(area[3] * RADIANS) - Math.sin(area[1] * RADIANS));
}

/** Null if they share nothing. Of two shared pieces, it is the wider. */
export function sharedArea(a: Box, b: Box): Box | null {
  const south = Math.max(a[1], b[1]);
  const north = Math.min(a[3], b[3]);
  if (south > north) return null;
  if (width(a) === 360) return [b[0], south, b[2], north];
  if (width(b) === 360) return [a[0], south, a[2], north];
  const pieces = [-360, 0, 360].map((turn) => ({
    west: Math.max(a[0], b[0] + turn),
    east: Math.min(a[0] + width(a), b[0] + turn + width(b)),
  }));
  const { west, east } = pieces.reduce((best, each) => (each.east - each.west > best.east - best.west ? each : best));
  return west < east ? [wrapLongitude(west), south, wrapLongitude(east), north] : null;
}

export function areaCovers(outer: Box, inner: Box): boolean {
  const shared = sharedArea(outer, inner);
  return shared !== null && areaSize(shared) >= areaSize(inner) * (1 - 1e-9);
}
