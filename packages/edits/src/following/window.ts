import {
  type Box,
  boxPolygon,
  type Geometry,
  intersection,
  mapPaths,
  type Position,
  vertexCount,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';

/** With fewer vertices, a polygon is as quickly overlaid as it is cut to size. */
const FEWEST_CLIPPED = 500;

/** One bit for each side of the box that `position` lies beyond. */
function sidesBeyond([left, bottom, right, top]: Box, [x, y]: Position): number {
  return (x < left ? 1 : 0) | (y < bottom ? 2 : 0) | (x > right ? 4 : 0) | (y > top ? 8 : 0);
}

/** Without the vertices that stay beyond one side of the box with both their neighbours. Within it, nothing changes. */
function thinnedAround(points: readonly Position[], box: Box): Position[] {
  const kept = [points[0]];
  for (let at = 1; at < points.length - 1; at++) {
    const beyond =
      sidesBeyond(box, kept[kept.length - 1]) & sidesBeyond(box, points[at]) & sidesBeyond(box, points[at + 1]);
    if (beyond === 0) kept.push(points[at]);
  }
  return [...kept, points[0]];
}

/** A polygon that covers the same within `box`, and no more anywhere. So a small change to a huge one is cheap to judge. */
export function withinWindow(geometry: Geometry, box: Box): Geometry | null {
  if (vertexCount(geometry) < FEWEST_CLIPPED) return geometry;
  const thinned = mapPaths(geometry, (path) => {
    if (path.arcs?.length) return path;
    const points = thinnedAround(path.points, box);
    return points.length > 3 ? { points } : null;
  });
  const clipped = intersection(thinned, [boxPolygon(box)]);
  return isRefusal(clipped) ? geometry : clipped;
}
