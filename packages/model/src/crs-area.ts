import type { Box, Position } from '@metes/geometry';
import { type Refusal, refuse } from '@metes/refusals';
import { type CrsDefinition, createTransform, isFinitePosition, WGS84 } from './crs.ts';
import { fitsDegrees } from './crs-units.ts';

/*
 * People do use a CRS beyond its stated area, so this finds only what is plainly amiss, which is what a wrong CRS or
 * swapped axes give: metres as degrees, degrees as metres, or a place a continent away from the projection's zone.
 */

/** In degrees. Norway is mapped in one zone up to 16 from its middle. */
const WIDEST_ZONE = 25;
/** The degrees of a file that was given a neighbouring CRS by mistake lie this near to its middle. */
const NEAR_ZONE = 12;
/** In map units. Data this near to the origin is on a local grid, where small numbers are no mistake. */
const LOCAL_GRID = 100_000;

/** Why a box of coordinates is doubtful, or null. `known` is a place where the layer has a feature already. */
export type AreaCheck = (box: Box, known?: Position) => Refusal | null;

function centralMeridian({ proj4 }: CrsDefinition): number | undefined {
  const zone = /\+zone=(\d+)/.exec(proj4)?.[1];
  const meridian = /\+lon_0=(\S+)/.exec(proj4)?.[1];
  // Longitudes from Paris or Ferro cannot be compared with those from Greenwich.
  if (proj4.includes('+pm=')) return undefined;
  return zone ? Number(zone) * 6 - 183 : meridian === undefined ? undefined : Number(meridian);
}

function degreesApart(a: number, b: number): number {
  return Math.abs(((a - b + 540) % 360) - 180);
}

/** Whole numbers and halves near the origin are somebody's sketch, and no survey in degrees. */
function readsAsDegrees([x, y]: Box, meridian: number | undefined): boolean {
  const hasDecimals = (least: number): boolean => [x, y].every((value) => Number(value.toFixed(least - 1)) !== value);
  const isPlausible = Math.abs(y) >= 25 ? hasDecimals(1) : Math.hypot(x, y) > 1 && hasDecimals(3);
  return isPlausible && (meridian === undefined || degreesApart(x, meridian) <= NEAR_ZONE);
}

/** Undefined if the CRS is one that cannot be converted, of which nothing can be said. */
function reachTest(crs: CrsDefinition): ((place: Position) => boolean) | undefined {
  const meridian = /\+proj=(utm|e?tmerc)\b/.test(crs.proj4) ? centralMeridian(crs) : undefined;
  try {
    const toDegrees = createTransform(crs, WGS84);
    const origin = ['x_0', 'y_0'].map((name) => Number(new RegExp(`\\+${name}=(\\S+)`).exec(crs.proj4)?.[1] ?? 0));
    if (!isFinitePosition(toDegrees([origin[0], origin[1]]))) return undefined;
    return (place) => {
      const degrees = toDegrees(place);
      if (!isFinitePosition(degrees) || Math.abs(degrees[1]) > 90) return false;
      // Near a pole all meridians meet.
      const apart = meridian === undefined ? 0 : degreesApart(degrees[0], meridian);
      return apart <= WIDEST_ZONE || (Math.abs(degrees[1]) > 75 && apart < 90);
    };
  } catch {
    return undefined;
  }
}

export function createAreaCheck(crs: CrsDefinition): AreaCheck {
  const isInReach = crs.geographic ? undefined : reachTest(crs);
  const meridian = /\+proj=merc\b/.test(crs.proj4) ? undefined : centralMeridian(crs);
  const at = ([x, y]: Position | Box): { crs: string; x: number; y: number } => ({
    crs: crs.code,
    x: Number(x.toPrecision(10)),
    y: Number(y.toPrecision(10)),
  });
  return (box, known) => {
    const corners: Position[] = [
      [box[0], box[1]],
      [box[2], box[3]],
    ];
    // A site grid's numbers may be anything.
    if (!crs.proj4.includes('+proj')) return null;
    if (crs.geographic) {
      const pole = crs.grads ? 100 : 90;
      const beyond = corners.find(([x, y]) => Math.abs(x) > 4 * pole + 0.001 || Math.abs(y) > pole + 0.001);
      return beyond ? refuse('outside_crs.not_degrees', at(beyond)) : null;
    }
    if (fitsDegrees(box)) {
      const isDoubtful = known ? Math.hypot(known[0], known[1]) > LOCAL_GRID : readsAsDegrees(box, meridian);
      return isDoubtful ? refuse('outside_crs.degrees', at(box)) : null;
    }
    const beyond = isInReach && corners.find((corner) => !isInReach(corner));
    return beyond ? refuse('outside_crs.area', at(beyond)) : null;
  };
}
