import type { Position } from '@metes/geometry';

/** In degrees, clockwise from north. */
export function azimuth(from: Position, to: Position): number {
  return (Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI;
}

export function inSteps(value: number, step: number): number {
  return step > 0 ? Math.round(value / step) * step : value;
}
