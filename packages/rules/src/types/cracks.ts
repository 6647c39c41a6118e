import {
  area,
  boxOf,
  buffer,
  containsPoint,
  distance,
  distanceTo,
  type Geometry,
  interpolate,
  intersects,
  leastBy,
  length,
  lineCrossing,
  merge,
  type Position,
  type Segment,
  SnapIndex,
  segmentize,
  side,
  signedArea,
  singleParts,
  stretchesBeyond,
} from '@metes/geometry';
import type { Shaped } from '../ground.ts';
import type { Scene } from '../scene.ts';
import { areaOutside, boxOfShape, partsOf, toleranceAmong } from '../shapes.ts';
import { checked } from '../unchecked.ts';
import type { Scenes } from './rule-record.ts';

/* A crack is free ground between two features that face each other, and is open at an end. */

/** Features that have never met and are farther apart are meant to be. */
const WIDEST_METRES = 0.999;
/** It keeps the tip of a wedge that opens by more than about 11°, which is a corner and no crack. */
const MITRE_LIMIT = 10;
/** The square of the perimeter over the area, for about five times as long as wide. */
const THINNESS = 28;

export function crackReach({ binding }: Scene): number {
  return WIDEST_METRES * binding.metre;
}

/** The narrow free ground between two features. `exposed` is the outline of the first that lies on no other. */
export function cracksBetween(
  scene: Scene,
  [feature, other]: readonly Shaped[],
  exposed: Geometry,
  around: readonly Shaped[],
): Geometry[] {
  const reach = crackReach(scene);
  const away = stretchesBeyond(exposed, [other.geometry], reach);
  // Neighbours that only share a corner come within reach of each other too, but not for long.
  if (length(exposed) - (away ? length(away) : 0) < 3 * reach) return [];
  const pair = [feature, other].flatMap(({ geometry }) => partsOf(segmentize(geometry), 'polygon') ?? []);
  const style = { join: 'mitre', mitreLimit: MITRE_LIMIT } as const;
  const grown = pair.length === 2 && checked(buffer(checked(merge(pair)), reach / 2, style));
  const closed = grown && checked(buffer(grown, -reach / 2, style));
  const shapes = around.map(({ geometry }) => geometry);
  const added = closed && areaOutside(closed, shapes, scene.binding.tolerance);
  return (added ? singleParts(added) : []).filter(
    (piece) =>
      length(piece) >= 4 * reach &&
      length(piece) ** 2 >= THINNESS * area(piece) &&
      [feature, other].every(({ geometry }) => intersects(geometry, piece)),
  );
}

/** A look across free ground, square from an edge of one feature to an edge of another. */
interface Sight {
  readonly from: Position;
  readonly to: Position;
  readonly features: readonly [Shaped, Shaped];
}

/** Edges that differ by more than 45° stand at a corner, and do not face each other. */
function faces({ start, end }: Segment, [x, y]: Position): boolean {
  return Math.abs((end[0] - start[0]) * x + (end[1] - start[1]) * y) < Math.SQRT1_2 * distance(start, end);
}

function lookFrom(from: Position, normal: Position, far: number, index: SnapIndex<Shaped>, reach: number): Sight[] {
  const own = index.snap(from, { tolerance: reach, kinds: ['segment'] })?.key;
  const end: Position = [from[0] + normal[0] * far, from[1] + normal[1] * far];
  const hits = index.segmentsIn(boxOf([from, end])).flatMap(({ key, segment }) => {
    const isAcross = side(from, end, segment.start) * side(from, end, segment.end) <= 0;
    const to = isAcross && lineCrossing(from, end, segment.start, segment.end);
    const along = to ? (to[0] - from[0]) * normal[0] + (to[1] - from[1]) * normal[1] : 0;
    return to && along > reach ? { key, segment, to, along } : [];
  });
  const hit = leastBy(hits, ({ along }) => along);
  return own && hit && hit.key !== own && faces(hit.segment, normal)
    ? [{ from, to: hit.to, features: [own, hit.key] }]
    : [];
}

function sightsAcross(piece: Geometry, around: readonly Shaped[], far: number, reach: number): Sight[] {
  const index = new SnapIndex(around.map((feature) => [feature, segmentize(feature.geometry)] as const));
  return segmentize(piece).parts[0].paths.flatMap((ring, at) => {
    const inward = signedArea(ring) > 0 === (at === 0) ? 1 : -1;
    return ring.points.slice(1).flatMap((end, i) => {
      const start = ring.points[i];
      const size = distance(start, end) * inward;
      const normal: Position = [(start[1] - end[1]) / size, (end[0] - start[0]) / size];
      const places = Math.abs(size) > 4 * reach ? [0.1, 0.5, 0.9].map((t) => interpolate(start, end, t)) : [];
      return places.flatMap((from) => lookFrom(from, normal, far, index, reach));
    });
  });
}

/**
 * The two features between which ground that was given up is a crack, if it is one. That is so where one of them has
 * drawn back from the other, by however much. Ground that was given up along a narrow crack counts with `widens`.
 */
export async function sidesOfCrack(
  { before, after, isChanged }: Scenes,
  vacated: Geometry,
  widens: boolean,
): Promise<readonly Shaped[] | undefined> {
  const narrow = crackReach(after);
  const box = boxOfShape(vacated);
  const window = boxOfShape(vacated, narrow);
  const around = await after.own(window);
  const earlier = await before.own(window);
  const shapes = around.map(({ geometry }) => geometry);
  const reach = toleranceAmong([...shapes, segmentize(vacated)], after.binding.tolerance);
  const far = 2 * Math.hypot(box[2] - box[0], box[3] - box[1]) + narrow;
  const wasCovered = (place: Position): boolean =>
    earlier.some(({ geometry }) => containsPoint(geometry, place) || distanceTo(geometry, place) <= reach);
  const isCrack = ({ from, to, features }: Sight): boolean => {
    const isNarrow = distance(from, to) < narrow;
    const wasClosed = [0.02, 0.25, 0.5, 0.75, 0.98].every((t) => wasCovered(interpolate(from, to, t)));
    return wasClosed ? isNarrow || features.some(isChanged) : isNarrow && widens;
  };
  return sightsAcross(vacated, around, far, reach).find(isCrack)?.features;
}
