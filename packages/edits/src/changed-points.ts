import {
  type Box,
  boxOfEdgesAt,
  type Geometry,
  type Position,
  pathsOf,
  placeKey,
  samePlace,
  unionOfAllBoxes,
} from '@metes/geometry';

/** Leaves out what stands where it stood, counted from either end, so that a small change to a huge ring is cheap. */
function unmatched(geometry: Geometry, other: Geometry): Position[] {
  const others = pathsOf(other);
  const shared = new Set(others);
  return pathsOf(geometry).flatMap((path, index) => {
    if (shared.has(path)) return [];
    const old = others[index]?.points ?? [];
    const stoodAt = (p: Position, i: number): boolean => i >= 0 && i < old.length && samePlace(p, old[i]);
    return path.points.filter((p, i) => !stoodAt(p, i) && !stoodAt(p, i + old.length - path.points.length));
  });
}

/** The vertices of `after` in places where `before` has none. */
export function newPoints(before: Geometry | null, after: Geometry): Position[] {
  if (!before) return pathsOf(after).flatMap(({ points }) => points);
  const candidates = unmatched(after, before);
  if (candidates.length === 0) return [];
  const xs = new Set(candidates.map(([x]) => x));
  const old = new Set<string>();
  for (const { points } of pathsOf(before)) for (const p of points) if (xs.has(p[0])) old.add(placeKey(p));
  return candidates.filter((position) => !old.has(placeKey(position)));
}

/** `points` less those that are only the middle of an arc of `geometry`, which gives its bend and is no corner. */
export function cornersAmong(points: readonly Position[], geometry: Geometry): readonly Position[] {
  const middles = new Set(pathsOf(geometry).flatMap((path) => path.arcs?.map((at) => path.points[at]) ?? []));
  return middles.size > 0 ? points.filter((p) => !middles.has(p)) : points;
}

/** Around the edges at each vertex that only one of two geometries has. Null if there are none. */
export function changedBox(before: Geometry, after: Geometry): Box | null {
  return unionOfAllBoxes([
    boxOfEdgesAt(after, newPoints(before, after)),
    boxOfEdgesAt(before, newPoints(after, before)),
  ]);
}
