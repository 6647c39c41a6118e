import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { boxesIntersect, growBox } from '../../core/box.ts';
import { fromParts, withParts } from '../../core/construct.ts';
import type { Geometry, Part, Path, Position } from '../../core/geometry.ts';
import { isClosed, leastBy } from '../../core/position.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { isCurvedType } from '../../core/type-name.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { IndexedStroke } from '../../intersect/meetings.ts';
import { locateInRing } from '../../measure/locate.ts';
import { pathBox, signedArea } from '../../measure/measure.ts';
import { ringSurrounds } from '../../planar/ring-locator.ts';
import { validityProblem } from '../../validity/validity.ts';
import { adaptedTo, describeProblem, partsOfKind, pathsOf } from '../common/guards.ts';
import { keepingClear } from '../common/touches.ts';
import { withSurfaceMeasures } from './surface-measures.ts';

function polygonOf(...paths: Path[]): Geometry {
  return fromParts([{ kind: 'polygon', paths }], 'XY');
}

/** The shell and the ring as they make a valid polygon, for which either may have to bend to a vertex of the other. */
function nested(shell: Path, ring: Path): Path[] | undefined {
  if (!boxesIntersect(pathBox(shell), pathBox(ring))) return undefined;
  const holed = keepingClear(null, polygonOf(shell, ring), pathBox(ring));
  return isRefusal(holed) ? undefined : pathsOf(holed);
}

function isClearOf(holes: readonly Path[], ring: Path, tolerance: number): boolean {
  const box = growBox(pathBox(ring), tolerance);
  const stroke = new IndexedStroke(ring, tolerance);
  const surrounds = ringSurrounds(ring);
  return holes
    .filter((hole) => boxesIntersect(box, pathBox(hole)))
    .every((hole) => stroke.meetings(hole)?.length === 0 && !surrounds(hole) && !ringSurrounds(hole)(ring));
}

function cutHole(geometry: Geometry, drawn: Geometry): { holed: Geometry; hole: Path } | Refusal {
  if (partsOfKind(geometry, 'polygon').length === 0) return refuse('wrong_geometry_kind.ring');
  const [ring, ...more] = pathsOf(adaptedTo(geometry, drawn));
  if (!ring || more.length > 0 || !isClosed(ring.points)) {
    return refuse('ring_not_closed');
  }
  const problem = validityProblem(polygonOf(ring));
  if (problem) return refuse('invalid_ring', { problem: describeProblem(problem) });
  const tolerance = toleranceFor([ring, ...pathsOf(geometry)]);
  let refusal = refuse('ring_outside.polygon');
  for (const [i, part] of geometry.parts.entries()) {
    const rings = part.kind === 'polygon' && nested(part.paths[0], ring);
    if (!rings) continue;
    const [shell, inner] = rings;
    const holes = part.paths.slice(1);
    if (isClearOf(holes, ring, tolerance)) {
      const hole = withSurfaceMeasures(inner, part.paths);
      return { holed: withParts(geometry, geometry.parts.with(i, { ...part, paths: [shell, ...holes, hole] })), hole };
    }
    refusal = refuse('ring_meets_hole');
  }
  return refusal;
}

/** `ring` is a closed line or a polygon without holes. It must lie in one part, clear of that part's holes. */
export function addRing(geometry: Geometry, ring: Geometry): Geometry | Refusal {
  const cut = cutHole(geometry, ring);
  return isRefusal(cut) ? cut : cut.holed;
}

/** The innermost hole around `position`. */
function holeAt(geometry: Geometry, position: Position): Path | Refusal {
  const holes = geometry.parts.flatMap(({ paths }) => paths.slice(1));
  const around = holes.filter((hole) => locateInRing(hole, position) !== 'outside');
  return leastBy(around, (hole) => Math.abs(signedArea(hole))) ?? refuse('no_hole');
}

/** The polygon with the hole, and the polygon that fills it. `where` is a new ring, or a position in an existing one. */
export function fillRing(
  geometry: Geometry,
  where: Geometry | Position,
): [holed: Geometry, filling: Geometry] | Refusal {
  const filling = (hole: Path): Geometry =>
    fromParts(
      [{ kind: 'polygon', paths: [hole] }],
      geometry.layout,
      isCurvedType(geometry.type) ? 'CURVEPOLYGON' : 'POLYGON',
    );
  if ('parts' in where) {
    const cut = cutHole(geometry, where);
    return isRefusal(cut) ? cut : [cut.holed, filling(cut.hole)];
  }
  const hole = holeAt(geometry, where);
  return isRefusal(hole) ? hole : [geometry, filling(hole)];
}

/** Parts that were islands in a hole are covered once it is gone, and go too. */
function withoutHoles(geometry: Geometry, isGone: (hole: Path) => boolean): Geometry {
  const gone = new Set(geometry.parts.flatMap(({ paths }) => paths.slice(1).filter(isGone)));
  if (gone.size === 0) return geometry;
  const search = indexBoxes(
    Array.from(gone, (hole) => ({ hole, surrounds: ringSurrounds(hole) })),
    ({ hole }) => pathBox(hole),
  );
  const isIsland = ({ kind, paths }: Part): boolean =>
    kind === 'polygon' &&
    search(pathBox(paths[0])).some(({ hole, surrounds }) => surrounds(paths[0]) && !paths.includes(hole));
  const parts = geometry.parts.filter((part) => geometry.type === 'GEOMETRYCOLLECTION' || !isIsland(part));
  return withParts(
    geometry,
    parts.map((part) => ({ ...part, paths: part.paths.filter((path) => !gone.has(path)) })),
  );
}

/** Without the hole around `position`, and without the islands in it. */
export function deleteRing(geometry: Geometry, position: Position): Geometry | Refusal {
  const hole = holeAt(geometry, position);
  return isRefusal(hole) ? hole : withoutHoles(geometry, (other) => other === hole);
}

/** Without the holes whose area is less than `belowArea`, by default all, and without the islands in them. */
export function deleteHoles(geometry: Geometry, belowArea = Infinity): Geometry {
  return withoutHoles(geometry, (hole) => Math.abs(signedArea(hole)) < belowArea);
}
