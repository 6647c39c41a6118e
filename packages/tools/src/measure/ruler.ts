import { unitName } from '@metes/editor';
import { area, interpolate, type Position, polygon, samePlace } from '@metes/geometry';
import { type CrsDefinition, createTransform, type Transform, WGS84 } from '@metes/model';

/** Measures places of the map, in metres. */
export interface Ruler {
  /** On the ellipsoid, and not on the map's grid. */
  readonly ellipsoidal: boolean;
  /** `to` in metres east and north of `from`. */
  step(from: Position, to: Position): Position;
  area(ring: readonly Position[]): number;
}

const UNIT_METRES: Readonly<Record<string, number>> = { ft: 0.3048, 'us-ft': 1200 / 3937, km: 1000 };
/** An edge that is straight on the map bends in another projection. */
const EDGE_STEPS = 32;

/** Degrees are no length, and Mercator stretches lengths by half in much of Europe. */
export function hasTrueGrid({ geographic, proj4 }: CrsDefinition): boolean {
  return !geographic && !/\+proj=(merc|webmerc|eqc)\b/.test(proj4);
}

export function gridRuler(crs: CrsDefinition): Ruler {
  const metres = Number(crs.proj4.match(/\+to_meter=(\S+)/)?.[1] ?? UNIT_METRES[unitName(crs)] ?? 1);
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
