import { flattenAround } from '@metes/editor';
import { area, interpolate, type Position, polygon, samePlace } from '@metes/geometry';
import { type CrsDefinition, metresPerUnit } from '@metes/model';

/** Measures places of the map, in metres. */
export interface Ruler {
  /** On the ellipsoid, and not on the map's grid. */
  readonly ellipsoidal: boolean;
  /** `to` in metres east and north of `from`. */
  step(from: Position, to: Position): Position;
  area(ring: readonly Position[]): number;
}

/** An edge that is straight on the map bends in another projection. */
const EDGE_STEPS = 32;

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
    step: (from, to) => (samePlace(from, to) ? [0, 0] : flattenAround(crs, from, 'aeqd')(to)),
    area(ring) {
      const dense = ring.flatMap((p, i) =>
        Array.from({ length: EDGE_STEPS }, (_, step) => interpolate(p, ring[(i + 1) % ring.length], step / EDGE_STEPS)),
      );
      return area(polygon([dense.map(flattenAround(crs, ring[0], 'laea'))]));
    },
  };
}
