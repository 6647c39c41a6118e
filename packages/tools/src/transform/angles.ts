import type { Position } from '@metes/geometry';

/** In degrees, clockwise from north. */
export function azimuth(from: Position, to: Position): number {
  return (Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI;
}

export function inSteps(value: number, step: number): number {
  return step > 0 ? Math.round(value / step) * step : value;
}

/** From 0 up to 360, without the noise that the remainder of a decimal leaves. */
export function withinTurn(degrees: number): number {
  return Number((((degrees % 360) + 360) % 360).toFixed(10)) % 360;
}
