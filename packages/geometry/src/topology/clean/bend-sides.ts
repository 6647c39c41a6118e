import { boxAround, growBox, unionOfBoxes } from '../../core/box.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { leastBy, placeKey } from '../../core/position.ts';
import { distanceToSegment, nearestFraction, type Segment, segmentBox } from '../../core/segment.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { cutInBox } from '../../core/segments-in-box.ts';
import { type Corner, faces, headingOf, type OpenSide } from './open-sides.ts';

function keyOf({ start, end }: Segment): string {
  return `${placeKey(start)} ${placeKey(end)}`;
}

/** Each corner goes into the nearest side of each other polygon that it faces within `tolerance`. No vertex moves. */
export function bendSides(
  geometries: readonly Geometry[],
  { sides, corners }: { sides: readonly OpenSide[]; corners: readonly Corner[] },
  tolerance: number,
): Geometry[] {
  const search = indexBoxes(sides, ({ segment }) => growBox(segmentBox(segment), tolerance));
  const gains = geometries.map(() => new Map<string, { segment: Segment; places: Position[] }>());
  for (const corner of corners) {
    const { place } = corner;
    const beside = search(boxAround(place, 0)).filter((side) => {
      if (corner.owners.has(side.owner) || distanceToSegment(side.segment, place) > tolerance) return false;
      const t = nearestFraction(side.segment, place);
      return t > 0 && t < 1 && faces(corner, headingOf(side, t));
    });
    for (const owner of new Set(beside.map((side) => side.owner))) {
      const own = beside.filter((side) => side.owner === owner);
      const { segment } = leastBy(own, (side) => distanceToSegment(side.segment, place)) as OpenSide;
      const gain = gains[owner].get(keyOf(segment)) ?? { segment, places: [] };
      gain.places.push(place);
      gains[owner].set(keyOf(segment), gain);
    }
  }
  return geometries.map((geometry, owner) => {
    if (gains[owner].size === 0) return geometry;
    const box = [...gains[owner].values()].map(({ segment }) => segmentBox(segment)).reduce(unionOfBoxes);
    return cutInBox(geometry, box, (segment) => gains[owner].get(keyOf(segment))?.places ?? []);
  });
}
