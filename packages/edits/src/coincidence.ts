import { distance, type Position } from '@metes/geometry';
import type { Layer } from '@metes/model';
import type { Surroundings } from './surroundings.ts';
import { type Tolerance, toleranceOf } from './tolerance.ts';

/** About a ten-thousandth of a millimetre: far above rounding, and far below any survey. */
export function roundingReach(geographic: boolean): number {
  return geographic ? 1e-12 : 1e-7;
}

/** How near to `position`, in the CRS of `to`, a place that came from `from` must be to count as the same. */
export function coincidenceReach(
  surroundings: Pick<Surroundings, 'transform' | 'isGeographic'>,
  from: Layer,
  to: Layer,
  position: Position,
): number {
  // A datum shift does not quite undo itself, and the place may have been there and back.
  const drift = distance(position, surroundings.transform(from, to)(surroundings.transform(to, from)(position)));
  return roundingReach(surroundings.isGeographic(to)) * (from.crs === to.crs ? 1 : 10) + 2 * (drift || 0);
}

/** How near counts as on between two layers, in the units of `to`. A grid widens that only if both have it. */
export function toleranceBetween(surroundings: Pick<Surroundings, 'isGeographic'>, from: Layer, to: Layer): Tolerance {
  const isShared = from.crs === to.crs && from.precision === to.precision;
  return toleranceOf(isShared ? to.precision : null, surroundings.isGeographic(to));
}

/** How near a vertex and an edge of one layer must be to be parts of the same boundary. */
export function reachOf(layer: Layer, surroundings: Pick<Surroundings, 'isGeographic'>): number {
  const { vertexReach, edgeReach } = toleranceBetween(surroundings, layer, layer);
  return Math.min(vertexReach, edgeReach);
}
