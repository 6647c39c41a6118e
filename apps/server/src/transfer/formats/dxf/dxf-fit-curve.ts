import type { Position } from '@metes/geometry';
import { positionOf } from '../../infer/dataset.ts';

export const FIT_STEPS = 16;
/** Each round at least halves the error of the slopes. */
const ROUNDS = 50;

interface Ends {
  readonly isClosed: boolean;
  /** Directions of any length. An end without one does not bend. */
  readonly start?: Position;
  readonly end?: Position;
}

/** The slopes at which cubic pieces of these lengths meet without a jump in curvature, along one axis. */
function slopesOf(values: number[], lengths: number[], isClosed: boolean, start?: number, end?: number): number[] {
  const last = lengths.length;
  const rises = lengths.map((length, at) => (values[at + 1] - values[at]) / length);
  const slopes = values.map(() => 0);
  const between = (before: number, after: number): number =>
    (lengths[after] * (3 * rises[before] - slopes[before]) + lengths[before] * (3 * rises[after] - slopes[after + 1])) /
    (2 * (lengths[before] + lengths[after]));
  for (let round = 0; round < ROUNDS; round++) {
    slopes[0] = start ?? (isClosed ? between(last - 1, 0) : (3 * rises[0] - slopes[1]) / 2);
    for (let at = 1; at < last; at++) slopes[at] = between(at - 1, at);
    slopes[last] = end ?? (isClosed ? slopes[0] : (3 * rises[last - 1] - slopes[last - 1]) / 2);
  }
  return slopes;
}

function unitPart(direction: Position | undefined, axis: number): number | undefined {
  const length = Math.hypot(...(direction ?? []));
  return direction && length > 0 ? direction[axis] / length : undefined;
}

/** The cubic spline through the points, with the distances between them as its parameter. */
export function curveThrough(given: readonly Position[], { isClosed, start, end }: Ends): Position[] {
  const all = isClosed ? [...given, ...given.slice(0, 1)] : given;
  const fits = all.filter((fit, at) => at === 0 || fit.join() !== all[at - 1].join());
  if (fits.length < 2) return fits;
  const lengths = fits.slice(1).map((fit, at) => Math.hypot(...fit.map((value, axis) => value - fits[at][axis])));
  const slopes = [0, 1, 2].map((axis) => {
    const values = fits.map((fit) => fit[axis]);
    return slopesOf(values, lengths, isClosed, unitPart(start, axis), unitPart(end, axis));
  });
  const points = [fits[0]];
  for (const [at, length] of lengths.entries()) {
    for (let step = 1; step < FIT_STEPS; step++) {
      const t = step / FIT_STEPS;
      const [x, y, z] = slopes.map((slope, axis) => {
        const rise = (fits[at + 1][axis] - fits[at][axis]) * t * t * (3 - 2 * t);
        return fits[at][axis] + rise + length * t * (1 - t) * (slope[at] * (1 - t) - slope[at + 1] * t);
      });
      points.push(positionOf('XYZ', x, y, z));
    }
    points.push(fits[at + 1]);
  }
  return points;
}
