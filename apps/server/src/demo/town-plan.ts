import type { Position } from '@metes/geometry';

/* An invented town, drawn in metres with its streets along the axes. `toMap` turns it and sets it down. */

const ORIGIN = [567_200, 5_718_400];
export const TURN_DEGREES = 12;

export const AVENUES = [
  { x: 0, name: 'Mill Lane' },
  { x: 120, name: 'Church Street' },
  { x: 250, name: 'Station Road' },
  { x: 370, name: 'Park Row' },
];
export const STREETS = [
  { y: 0, name: 'Meadow Way' },
  { y: 80, name: 'School Street' },
  { y: 160, name: 'High Street' },
  { y: 240, name: 'Wood Side' },
];
/** From the middle of a road to the parcels. */
export const VERGE = 7;
export const LOT_DEPTH = 33;
/** A half circle from the end of Meadow Way to the end of High Street. */
export const CRESCENT = { center: [370, 80], radius: 80, name: 'Alder Crescent' } as const;

/** A place that lies `along` and `across` from `from`, with `along` pointing `degrees` anticlockwise from east. */
export function offset([x, y]: Position, degrees: number, along: number, across = 0): Position {
  const cos = Math.cos((degrees * Math.PI) / 180);
  const sin = Math.sin((degrees * Math.PI) / 180);
  return [x + along * cos - across * sin, y + along * sin + across * cos];
}

/** To the millimetre, as surveyed. */
export function toMap([x, y, ...rest]: Position): Position {
  const [east, north] = offset([ORIGIN[0], ORIGIN[1]], TURN_DEGREES, x, y);
  return [Number(east.toFixed(3)), Number(north.toFixed(3)), ...rest];
}

/** Both ends included, every 3°. */
export function crescentArc(radius: number, from: number, to: number): Position[] {
  const count = Math.abs(to - from) / 3;
  return Array.from({ length: count + 1 }, (_, at) =>
    offset(CRESCENT.center, from + Math.sign(to - from) * 3 * at, radius),
  );
}

export function rectangle(west: number, south: number, east: number, north: number): Position[] {
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
}

/** Gives numbers between two bounds, the same ones on every run. */
export type Dice = (low: number, high: number) => number;

export function createDice(seed: number): Dice {
  let state = seed;
  return (low, high) => {
    state = (state * 48_271) % 2_147_483_647;
    return low + (state / 2_147_483_647) * (high - low);
  };
}
