import {
  area,
  centroid,
  direction,
  type Geometry,
  lineString,
  type Position,
  polygon,
  splitFeatures,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';

/** Gives numbers between two bounds, the same ones for the same seed. */
export type Dice = (low: number, high: number) => number;

export function diceOf(seed: number): Dice {
  let state = (seed * 69_621) % 2_147_483_647;
  return (low, high) => {
    state = (state * 48_271) % 2_147_483_647;
    return low + (state / 2_147_483_647) * (high - low);
  };
}

/**
 * Lots in a square of 100 m, made by cutting the largest in two again and again. A cut gives no vertex to the lot
 * across the side where it ends, so every inner junction is a T. With `bends`, the cuts are not straight.
 */
export function randomCoverage(dice: Dice, [x, y]: Position, count: number, bends: boolean): Geometry[] {
  const lots = [
    polygon([
      [
        [x, y],
        [x + 100, y + 3],
        [x + 98, y + 100],
        [x - 2, y + 97],
      ],
    ]),
  ];
  while (lots.length < count) {
    const [largest] = lots.sort((a, b) => area(b) - area(a));
    const [cx, cy] = centroid(largest) as Position;
    const [dx, dy] = direction(90 * Math.round(dice(0, 3)) + dice(-20, 20));
    const aside = dice(-3, 3);
    const blade = [-200, -9, -3, 4, 10, 200].flatMap((along, at): Position[] => {
      const across = aside + (Math.abs(along) < 200 ? dice(-1, 1) : 0);
      return bends || at % 5 === 0 ? [[cx + along * dx - across * dy, cy + along * dy + across * dx]] : [];
    });
    const pieces = splitFeatures(largest, lineString(blade));
    if (!isRefusal(pieces)) lots.splice(0, 1, ...pieces);
  }
  return lots;
}
