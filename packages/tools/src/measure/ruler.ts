import { groundArea, groundStep } from '@metes/editor';
import { area, type Position, polygon } from '@metes/geometry';
import { type CrsDefinition, metresPerUnit } from '@metes/model';

/** Measures places of the map, in metres. */
export interface Ruler {
  /** On the ellipsoid, and not on the map's grid. */
  readonly ellipsoidal: boolean;
  /** `to` in metres east and north of `from`. */
  step(from: Position, to: Position): Position;
  area(ring: readonly Position[]): number;
}

export function gridRuler(crs: CrsDefinition): Ruler {
  const metres = metresPerUnit(crs);
  return {
    ellipsoidal: false,
    step: (from, to) => [(to[0] - from[0]) * metres, (to[1] - from[1]) * metres],
    area: (ring) => area(polygon([ring])) * metres ** 2,
  };
}

export function ellipsoidRuler(crs: CrsDefinition): Ruler {
  return {
    ellipsoidal: true,
    step: (from, to) => groundStep(crs, from, to),
    area: (ring) => groundArea(crs, polygon([ring]), ring[0]),
  };
}
