import { RADIANS } from './areas.ts';
import type { Ellipsoid, HelmertStep, ShiftStep } from './definition.ts';
import { type Grid, readGrid } from './ntv2.ts';

/** Degrees from Greenwich. As in PROJ, a place on a map lies on the ellipsoid, and its Z takes no part. */
export type Place = readonly [longitude: number, latitude: number];
type Vector = readonly [number, number, number];

/** Null outside its grid. */
export type Move = (place: Place) => Place | null;

function toCentred([radius, flattening]: Ellipsoid, [longitude, latitude]: Place): Vector {
  const squared = flattening * (2 - flattening);
  const sin = Math.sin(latitude * RADIANS);
  const normal = radius / Math.sqrt(1 - squared * sin * sin);
  const fromAxis = normal * Math.cos(latitude * RADIANS);
  const z = normal * (1 - squared) * sin;
  return [fromAxis * Math.cos(longitude * RADIANS), fromAxis * Math.sin(longitude * RADIANS), z];
}

/** By Bowring's formula, which is exact to a micrometre near the ground. */
function fromCentred([radius, flattening]: Ellipsoid, [x, y, z]: Vector): Place {
  const squared = flattening * (2 - flattening);
  const fromAxis = Math.sqrt(x * x + y * y);
  const reduced = Math.atan2(z, fromAxis * (1 - flattening));
  const latitude = Math.atan2(
    z + ((squared * radius) / (1 - flattening)) * Math.sin(reduced) ** 3,
    fromAxis - squared * radius * Math.cos(reduced) ** 3,
  );
  return [Math.atan2(y, x) / RADIANS, latitude / RADIANS];
}

/** Row by row. The exact one turns about x, then y, then z. */
function rotation({ values, exact }: HelmertStep): number[] {
  const [x, y, z] = [3, 4, 5].map((at) => ((values[at] ?? 0) / 3600) * RADIANS);
  if (!exact) return [1, -z, y, z, 1, -x, -y, x, 1];
  const [sinX, sinY, sinZ] = [x, y, z].map(Math.sin);
  const [cosX, cosY, cosZ] = [x, y, z].map(Math.cos);
  return [
    [cosY * cosZ, sinX * sinY * cosZ - cosX * sinZ, cosX * sinY * cosZ + sinX * sinZ],
    [cosY * sinZ, sinX * sinY * sinZ + cosX * cosZ, cosX * sinY * sinZ - sinX * cosZ],
    [-sinY, sinX * cosY, cosX * cosY],
  ].flat();
}

function helmertMove(step: HelmertStep): Move {
  const { from, to, values, pivot = [0, 0, 0], reversed } = step;
  const scale = (1 + (values[6] ?? 0) * 1e-6) ** (reversed ? -1 : 1);
  const turn = rotation(step).map(
    (value, at, all) => scale * (reversed ? all[(at % 3) * 3 + Math.floor(at / 3)] : value),
  );
  const moved = pivot.map((value, at) => value + values[at]);
  const before = reversed ? moved : pivot;
  const after = reversed ? pivot : moved;
  return (place) => {
    const centred = toCentred(reversed ? to : from, place);
    const x = centred[0] - before[0];
    const y = centred[1] - before[1];
    const z = centred[2] - before[2];
    return fromCentred(reversed ? from : to, [
      after[0] + turn[0] * x + turn[1] * y + turn[2] * z,
      after[1] + turn[3] * x + turn[4] * y + turn[5] * z,
      after[2] + turn[6] * x + turn[7] * y + turn[8] * z,
    ]);
  };
}

/** Shifts change so slowly from place to place that each round gains three digits or more. */
const INVERSE_ROUNDS = 4;

function gridMove(grid: Grid, reversed = false): Move {
  return ([longitude, latitude]) => {
    let by = grid(longitude, latitude);
    if (!reversed) return by && [longitude + by[0], latitude + by[1]];
    for (let round = 0; by && round < INVERSE_ROUNDS; round++) by = grid(longitude - by[0], latitude - by[1]) ?? by;
    return by && [longitude - by[0], latitude - by[1]];
  };
}

function stepMove(step: ShiftStep, gridOf: (name: string) => Uint8Array | undefined): Move {
  if (step.kind === 'helmert') return helmertMove(step);
  if (step.kind === 'offset') {
    const sign = step.reversed ? -1 : 1;
    return ([longitude, latitude]) => [longitude + sign * step.by[0], latitude + sign * step.by[1]];
  }
  const bytes = gridOf(step.grid);
  const grid = bytes && readGrid(bytes);
  return grid ? gridMove(grid, step.reversed) : (): null => null;
}

export function createMove(steps: readonly ShiftStep[], gridOf: (name: string) => Uint8Array | undefined): Move {
  const moves = steps.map((step) => stepMove(step, gridOf));
  return (place) => moves.reduce<Place | null>((at, move) => at && move(at), place);
}
