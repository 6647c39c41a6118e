import { boxAround } from '../../core/box.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { distance, samePlace, withXY } from '../../core/position.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { mapPositions } from '../../core/vertices.ts';
import { PlaceMap } from '../../planar/place-map.ts';
import { type Corner, faces } from './open-sides.ts';

/** Corners that become one. */
interface Group {
  readonly members: readonly Corner[];
  readonly place: Position;
}

/** The nearest first. */
function facingPairs(corners: readonly Corner[], tolerance: number): { a: Corner; b: Corner }[] {
  const search = indexBoxes([...corners.keys()], (at) => boxAround(corners[at].place, 0));
  return corners
    .flatMap((a, at) =>
      search(boxAround(a.place, tolerance))
        .filter((other) => other > at)
        .map((other) => ({ a, b: corners[other], other, away: distance(a.place, corners[other].place) })),
    )
    .filter(({ a, b, away }) => away <= tolerance && b.headings.some((heading) => faces(a, heading)))
    .sort((p, q) => p.away - q.away || p.other - q.other);
}

/**
 * Corners of different polygons within `tolerance` become the one of them that is held, or else that most polygons
 * have, or else that comes first. None moves further than that, and no polygon loses a corner.
 */
export function joinCorners(
  geometries: readonly Geometry[],
  corners: readonly Corner[],
  tolerance: number,
  isHeld: (place: Position) => boolean,
): Geometry[] {
  const order = new Map(corners.map((corner, at) => [corner, at]));
  const byRank = (a: Corner, b: Corner): number =>
    b.owners.size - a.owners.size || (order.get(a) ?? 0) - (order.get(b) ?? 0);
  const groups = new PlaceMap<Group>();
  const membersOf = (corner: Corner): readonly Corner[] => groups.get(corner.place)?.members ?? [corner];
  for (const { a, b } of facingPairs(corners, tolerance)) {
    const members = [...membersOf(a), ...membersOf(b)];
    const owners = members.flatMap((member) => [...member.owners]);
    const held = members.filter(({ place }) => isHeld(place));
    if (new Set(owners).size < owners.length || held.length > 1) continue;
    const center = (held.length > 0 ? held : members.toSorted(byRank)).find(({ place }) =>
      members.every((member) => distance(member.place, place) <= tolerance),
    );
    if (!center) continue;
    for (const { place } of members) groups.set(place, { members, place: center.place });
  }
  return geometries.map((geometry) =>
    mapPositions(geometry, (position) => {
      const place = groups.get(position)?.place;
      return place && !samePlace(place, position) ? withXY(position, place[0], place[1]) : position;
    }),
  );
}
