import type { Geometry, Position } from '../../core/geometry.ts';
import { hasM, hasZ, layoutOf } from '../../core/type-name.ts';
import { mapPositions, withLayout } from '../../core/vertices.ts';

function withOrdinate(geometry: Geometry, ordinate: number, value: number): Geometry {
  return mapPositions(geometry, (p) => (p[ordinate] === value ? p : (p.with(ordinate, value) as unknown as Position)));
}

/** Gives every vertex this Z, adding the dimension if need be. */
export function setZ(geometry: Geometry, z: number): Geometry {
  return withOrdinate(withLayout(geometry, layoutOf(true, hasM(geometry.layout))), 2, z);
}

/** Gives every vertex this M, adding the dimension if need be. */
export function setM(geometry: Geometry, m: number): Geometry {
  const layout = layoutOf(hasZ(geometry.layout), true);
  return withOrdinate(withLayout(geometry, layout), layout.length - 1, m);
}
