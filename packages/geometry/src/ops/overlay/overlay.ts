import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { boxesIntersect } from '../../core/box.ts';
import { fromParts, withParts } from '../../core/construct.ts';
import type { Geometry } from '../../core/geometry.ts';
import { segmentize } from '../../core/segmentize.ts';
import { isCurvedType } from '../../core/type-name.ts';
import { bounds, pathBox } from '../../measure/measure.ts';
import { orientedLike, ringStrokes } from '../../planar/regions.ts';
import { repairedIn, repairedParts } from '../common/dissolve.ts';
import type { Rule } from '../common/fill.ts';
import { fromSides, validRegions } from '../common/fill.ts';
import { partsOfKind } from '../common/guards.ts';
import { unheaped } from '../common/union.ts';

function nearbyPolygons(geometry: Geometry, others: readonly Geometry[]): Geometry[] {
  const box = bounds(geometry);
  return others.map((other) => {
    const near = partsOfKind(other, 'polygon').filter((part) => box && boxesIntersect(box, pathBox(part.paths[0])));
    return isCurvedType(geometry.type) ? withParts(other, near) : segmentize(withParts(other, near));
  });
}

/** What `geometry` has within `others`, or outside them. It comes back as it is if that is all of it. */
function clip(geometry: Geometry, others: readonly Geometry[], within: boolean): Geometry | null | Refusal {
  if (geometry.parts.some((part) => part.kind !== 'polygon')) return refuse('wrong_geometry_kind.overlap');
  const nearby = repairedIn(nearbyPolygons(geometry, others), geometry.layout);
  const clips = isRefusal(nearby) ? nearby : unheaped(nearby);
  if (isRefusal(clips)) return clips;
  if (clips.length === 0) return within || geometry.parts.length === 0 ? null : geometry;
  const own = repairedParts(geometry.parts);
  if (isRefusal(own)) return own;

  const isKept: Rule = ([first, second]) => first > 0 && second > 0 === within;
  const isLost: Rule = (winding) => winding[0] > 0 && !isKept(winding);
  return fromSides([...ringStrokes(own, 0), ...ringStrokes(clips, 1)], (sides) => {
    const windings = [...sides.values()].flatMap(({ left, right }) => [left, right]);
    if (!windings.some(isKept)) return null;
    if (!windings.some(isLost)) return geometry;
    const parts = validRegions(sides, isKept);
    if (parts?.length === 0) return null;
    return parts && fromParts(orientedLike(parts, own[0]), geometry.layout, geometry.type);
  });
}

/**
 * A polygon less the polygons among `others`, which are repaired first if need be; `null` if nothing is left. A linear
 * type follows arcs by their chords.
 */
export function difference(geometry: Geometry, others: readonly Geometry[]): Geometry | null | Refusal {
  return clip(geometry, others, false);
}

/** The area that a polygon shares with the polygons among `others`; `null` if they at most touch. */
export function intersection(geometry: Geometry, others: readonly Geometry[]): Geometry | null | Refusal {
  return clip(geometry, others, true);
}

/** `difference`, refused if nothing is left. Without an overlap the very same geometry comes back. */
export function avoidIntersections(geometry: Geometry, others: readonly Geometry[]): Geometry | Refusal {
  if (geometry.parts.every((part) => part.kind !== 'polygon')) return geometry;
  return difference(geometry, others) ?? refuse('fully_covered');
}
