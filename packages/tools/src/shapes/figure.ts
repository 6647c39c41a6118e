import type { Placed, Sketch } from '@metes/editor';
import { type Position, samePlace, side } from '@metes/geometry';
import { type Refusal, refuse } from '@metes/refusals';

export type Vector = readonly [x: number, y: number];

export function towards(from: Position, to: Position, scale = 1): Vector {
  return [(to[0] - from[0]) * scale, (to[1] - from[1]) * scale];
}

export function along(from: Position, [x, y]: Vector, scale = 1): Position {
  return [from[0] + x * scale, from[1] + y * scale];
}

/** A quarter turn counter-clockwise. */
export function across([x, y]: Vector, scale = 1): Vector {
  return [-y * scale, x * scale];
}

/** `count` places round the ellipse with these half axes, from the end of the first. */
export function around(center: Position, first: Vector, second: Vector, count: number): Position[] {
  return Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    // Quarter turns are exact, so that a square is square.
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) =>
      (4 * i) % count === 0 ? Math.round(value) : value,
    );
    return along(along(center, first, cos), second, sin);
  });
}

/** A place that was picked stays that very point. The others take the first Z and M that were picked. */
export function asPlaced(places: readonly Position[], picks: readonly Placed[]): Placed[] {
  const z = picks.find((pick) => pick.z !== undefined)?.z;
  const m = picks.find((pick) => pick.m !== undefined)?.m;
  return places.map((map) => {
    const picked = picks.find((pick) => samePlace(pick.map, map));
    return { ...picked, map, z: picked?.z ?? z, m: picked?.m ?? m };
  });
}

export function figure(
  corners: readonly Position[],
  picks: readonly Placed[],
  arcs?: readonly number[],
): Sketch | Refusal {
  const hasArea = corners.every(([x, y]) => Number.isFinite(x + y)) && side(corners[0], corners[1], corners[2]) !== 0;
  if (!hasArea) return refuse('flat_shape');
  return { points: asPlaced([...corners, corners[0]], picks), arcs };
}
