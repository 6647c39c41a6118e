import type { GeometryFormat } from '@metes/api/features';
import { isRefusal, parseWkb, parseWkt, type Refusal, validityProblem } from '@metes/geometry';
import { type Packed, pack } from './packed.ts';
import { writeGeometry } from './wire.ts';

/* Geometries cross between threads packed or as WKB, as cloning a list for each vertex would cost as much as the work. */

export type Flaw = ReturnType<typeof validityProblem>;

export function readLargeWkt(text: string): { packed: Packed; flaw: Flaw } | Refusal {
  const geometry = parseWkt(text);
  return isRefusal(geometry) ? geometry : { packed: pack(geometry), flaw: validityProblem(geometry) };
}

export function findFlaw(wkb: Uint8Array): Flaw {
  const geometry = parseWkb(wkb);
  if (isRefusal(geometry)) throw new Error(geometry.reason);
  return validityProblem(geometry);
}

/** As JSON in UTF-8. */
export function spellWkb(wkb: Uint8Array, format: GeometryFormat): Uint8Array | Refusal {
  const geometry = parseWkb(wkb);
  return isRefusal(geometry) ? geometry : new TextEncoder().encode(JSON.stringify(writeGeometry(geometry, format)));
}
