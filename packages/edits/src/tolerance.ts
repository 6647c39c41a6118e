import {
  addTopologicalPoints,
  bounds,
  type Geometry,
  ontoOutlines,
  type Position,
  pathsOf,
  roundingTolerance,
  throughCorners,
} from '@metes/geometry';
import { DEGREE_METRES, type Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { cornersAmong } from './changed-points.ts';

/**
 * Surveyed vertices are rounded to the millimetre, so a straight boundary zigzags, and a line drawn along it would
 * shave off hairlines. Rounding both a vertex and the line's ends parts them by at most √2 mm.
 */
const TOLERANCE_METRES = 0.0015;
/** On a coarser grid the zigzag is plain to see, and a line that misses a corner is meant to. */
const WIDEST_ZIGZAG_METRES = 0.03;

/** How near counts as on, in the units of a layer. */
export interface Tolerance {
  /** For a new vertex beside an edge, from which the grid may have pulled it. */
  readonly vertexReach: number;
  /** For a new edge beside a corner. */
  readonly edgeReach: number;
}

export function toleranceOf(precision: Layer['precision'], geographic: boolean): Tolerance {
  const metre = geographic ? 1 / DEGREE_METRES : 1;
  const halfDiagonal = (precision ?? 0) * Math.SQRT1_2;
  return {
    vertexReach: Math.max(TOLERANCE_METRES * metre, halfDiagonal),
    // The corner was rounded once, and the edge's ends were snapped to rounded edges and rounded again.
    edgeReach: Math.max(TOLERANCE_METRES * metre, Math.min(3 * halfDiagonal, WIDEST_ZIGZAG_METRES * metre)),
  };
}

export function hasPolygon(geometry: Geometry | null | undefined): geometry is Geometry {
  return geometry?.parts.some(({ kind }) => kind === 'polygon') ?? false;
}

/** `drawn` exactly on the outlines of `targets` where it comes within the tolerance. Lines get no hairlines, so it bends to polygons only. */
export function ledAlong(drawn: Geometry, targets: readonly (Geometry | null)[], tolerance: Tolerance): Geometry {
  const outlines = targets.filter((target) => target !== null);
  return throughCorners(
    ontoOutlines(drawn, outlines, tolerance.vertexReach),
    outlines.filter(hasPolygon),
    tolerance.edgeReach,
  );
}

/** With a vertex at each of `points` that is on its outline. The narrowest of `reaches` comes first. */
export function withVerticesAt(geometry: Geometry, points: readonly Position[], reaches: readonly number[]): Geometry {
  return reaches.reduce((noded, reach) => {
    const result = addTopologicalPoints(noded, points, reach);
    return isRefusal(result) ? noded : result;
  }, geometry);
}

/** With a vertex wherever one of `drawn` is on its outline, to within rounding. */
export function touchedBy(geometry: Geometry, drawn: Geometry): Geometry {
  const box = bounds(geometry);
  const points = pathsOf(drawn).flatMap((path) => path.points);
  return box ? withVerticesAt(geometry, cornersAmong(points, drawn), [roundingTolerance(box)]) : geometry;
}
