import type { Box, Position } from './geometry.ts';

/** Of no points, a box that meets nothing. */
export function boxOf(points: readonly Position[]): Box {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (const p of points) {
    if (p[0] < minX) minX = p[0];
    if (p[0] > maxX) maxX = p[0];
    if (p[1] < minY) minY = p[1];
    if (p[1] > maxY) maxY = p[1];
  }
  return [minX, minY, maxX, maxY];
}

export function boxAround(p: Position, radius: number): Box {
  return [p[0] - radius, p[1] - radius, p[0] + radius, p[1] + radius];
}

export function growBox(box: Box, margin: number): Box {
  return [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
}

export function unionOfBoxes(a: Box, b: Box): Box {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** `null` if the list holds no box. */
export function unionOfAllBoxes(boxes: readonly (Box | null | undefined)[]): Box | null {
  let union: Box | null = null;
  for (const box of boxes) if (box) union = union ? unionOfBoxes(union, box) : box;
  return union;
}

export function boxesIntersect(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** Of two that intersect. */
export function overlapOfBoxes(a: Box, b: Box): Box {
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

export function boxContains(box: Box, p: Position): boolean {
  return p[0] >= box[0] && p[0] <= box[2] && p[1] >= box[1] && p[1] <= box[3];
}
