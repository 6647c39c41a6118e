import { area, interpolate, type Position, polygon, samePlace } from '@metes/geometry';
import { type CrsDefinition, createTransform, metresPerUnit, type Transform, WGS84 } from '@metes/model';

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

/** Around its centre, `aeqd` keeps distances and directions on the ellipsoid, and `laea` keeps areas everywhere. */
export function ellipsoidRuler(crs: CrsDefinition): Ruler {
  const toDegrees = createTransform(crs, WGS84);
  const around = (center: Position, projection: 'aeqd' | 'laea'): Transform => {
    const [lon, lat] = toDegrees(center);
    const proj4 = `+proj=${projection} +lat_0=${lat} +lon_0=${lon} +x_0=0 +y_0=0 +datum=WGS84`;
    const flatten = createTransform(WGS84, { code: '', name: '', proj4, geographic: false });
    return (position) => flatten(toDegrees(position));
  };
  return {
    ellipsoidal: true,
    step: (from, to) => (samePlace(from, to) ? [0, 0] : around(from, 'aeqd')(to)),
    area(ring) {
      const dense = ring.flatMap((p, i) =>
        Array.from({ length: EDGE_STEPS }, (_, step) => interpolate(p, ring[(i + 1) % ring.length], step / EDGE_STEPS)),
      );
      return area(polygon([dense.map(around(ring[0], 'laea'))]));
    },
  };
}
