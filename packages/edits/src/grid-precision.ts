import {
  type Geometry,
  mapPositions,
  type Position,
  placeKey,
  point,
  samePlace,
  snapToGrid,
  vertexAt,
  vertexCount,
} from '@metes/geometry';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { cornersAmong, newPoints } from './changed-points.ts';
import type { Shaping } from './proposal.ts';

export function onGrid(position: Position, spacing: number): Position {
  const snapped = snapToGrid(point(position), spacing);
  return (snapped && !isRefusal(snapped) && vertexAt(snapped, 0)) || position;
}

/** Puts new and moved vertices on the layer's grid. The others keep their bits, on the grid or not. */
export function applyPrecision({ step, layer, before, geometry }: Shaping): Geometry | Refusal {
  const { precision } = layer;
  if (!precision || step.exact || step.onGrid) return geometry;
  const fresh = newPoints(before, geometry);
  // Rounding the middle of a cut or traced arc would lift the arc off the neighbour's.
  const corners = cornersAmong(fresh, geometry);
  const isTraced = corners.length < fresh.length && corners.every((p) => samePlace(onGrid(p, precision), p));
  if (isTraced || fresh.length < vertexCount(geometry)) {
    const places = new Set(corners.map(placeKey));
    return mapPositions(geometry, (p) => (places.has(placeKey(p)) ? onGrid(p, precision) : p));
  }
  return snapToGrid(geometry, precision) ?? refuse('collapsed', { precision, layer: layer.name });
}
