import { boxesIntersect } from './box.ts';
import { mapPaths } from './construct.ts';
import type { Box, Geometry, Path, Position } from './geometry.ts';
import { cutSegment, joinPaths, pathFromSegments, slicePath } from './path.ts';
import { endIndex, pathSegments, type Segment, segmentBox } from './segment.ts';

/** The rest of a huge ring costs a comparison for each vertex, and no object. */
export function pathSegmentsIn(path: Path, box: Box): Segment[] {
  if (path.arcs?.length) return pathSegments(path).filter((segment) => boxesIntersect(box, segmentBox(segment)));
  const { points } = path;
  const [left, bottom, right, top] = box;
  const found: Segment[] = [];
  for (let index = 0; index + 1 < points.length; index++) {
    const start = points[index];
    const end = points[index + 1];
    if ((start[0] < left && end[0] < left) || (start[0] > right && end[0] > right)) continue;
    if ((start[1] < bottom && end[1] < bottom) || (start[1] > top && end[1] > top)) continue;
    found.push({ start, end, arc: null, index });
  }
  return found;
}

/** Those whose bounds meet `box`, each numbered within its own path. */
export function segmentsInBox({ parts }: Geometry, box: Box): Segment[] {
  return parts.flatMap(({ paths }) => paths.flatMap((path) => pathSegmentsIn(path, box)));
}

/** Gives each segment that meets `box` a vertex at each of its `placesOn`. The same geometry if there are none. */
export function cutInBox(
  geometry: Geometry,
  box: Box,
  placesOn: (segment: Segment, path: Path) => readonly Position[],
): Geometry {
  return mapPaths(geometry, (path) => {
    const stretches: Path[] = [];
    let from = 0;
    for (const segment of pathSegmentsIn(path, box)) {
      const pieces = cutSegment(segment, placesOn(segment, path));
      if (pieces.length === 1) continue;
      stretches.push(slicePath(path, from, segment.index), pathFromSegments(pieces));
      from = endIndex(segment);
    }
    return from === 0 ? path : joinPaths([...stretches, slicePath(path, from, path.points.length - 1)]);
  });
}
