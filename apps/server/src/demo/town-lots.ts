import type { Position } from '@metes/geometry';
import {
  AVENUES,
  CRESCENT,
  crescentArc,
  type Dice,
  LOT_DEPTH,
  offset,
  rectangle,
  STREETS,
  VERGE,
} from './town-plan.ts';

export type Use = 'residential' | 'commercial' | 'civic' | 'park' | 'farmland' | 'woodland' | 'water';

export interface Lot {
  readonly ring: readonly Position[];
  readonly street: string;
  /** The middle of its street front, from which `degrees` points to the back. */
  readonly front: Position;
  readonly degrees: number;
  readonly width: number;
}

export interface Block {
  readonly use: Use;
  readonly ring: readonly Position[];
  readonly lots: readonly Lot[];
}

/** By row and column, from the south-west. The others are residential. */
const USES: Record<string, Use> = { '1 0': 'civic', '1 1': 'commercial', '2 1': 'commercial' };
const LOT_WIDTHS: Partial<Record<Use, number>> = { commercial: 16, civic: 110 };

/** Where the lots of a row meet, with both ends. */
function cutRow(west: number, east: number, lotWidth: number, dice: Dice): number[] {
  const count = Math.round((east - west) / lotWidth);
  const inner = Array.from(
    { length: count - 1 },
    (_, at) => west + ((east - west) * (at + 1 + dice(-0.14, 0.14))) / count,
  );
  return [west, ...inner, east];
}

/** `behind` are the cuts of the row at its back. Both rows hold them all, so neighbours share every vertex. */
function rowOfLots(street: (typeof STREETS)[number], side: number, cuts: number[], behind: number[] = []): Lot[] {
  const front = street.y + side * VERGE;
  const back = street.y + side * (VERGE + LOT_DEPTH);
  return cuts.slice(1).map((east, at) => {
    const west = cuts[at];
    const rear = [west, ...behind.filter((x) => x > west && x < east), east].map((x): Position => [x, back]);
    const ring: Position[] = [[west, front], [east, front], ...rear.reverse()];
    return {
      ring: side > 0 ? ring : ring.reverse(),
      street: street.name,
      front: [(west + east) / 2, front],
      degrees: 90 * side,
      width: east - west,
    };
  });
}

function columnOfBlocks(column: number, dice: Dice): Block[] {
  const west = AVENUES[column].x + VERGE;
  const east = AVENUES[column + 1].x - VERGE;
  const inner = STREETS.slice(1).map((north, row): Block => {
    const south = STREETS[row];
    const use = USES[`${row} ${column}`] ?? 'residential';
    const lower = cutRow(west, east, LOT_WIDTHS[use] ?? 22, dice);
    const upper = cutRow(west, east, LOT_WIDTHS[use] ?? 22, dice);
    const lots = [...rowOfLots(south, 1, lower, upper), ...rowOfLots(north, -1, upper, lower)];
    return { use, ring: rectangle(west, south.y + VERGE, east, north.y - VERGE), lots };
  });
  const edge: Block = {
    use: 'residential',
    ring: rectangle(west, -VERGE - LOT_DEPTH, east, -VERGE),
    lots: rowOfLots(STREETS[0], -1, cutRow(west, east, 27, dice)),
  };
  return [edge, ...inner];
}

function crescentBlock(): Block {
  const inner = CRESCENT.radius + VERGE;
  const wedge = (from: number, to: number): Position[] => [
    ...crescentArc(inner + LOT_DEPTH, from, to),
    ...crescentArc(inner, to, from),
  ];
  const lots = Array.from({ length: 14 }, (_, at): Lot => {
    const degrees = -78 + 12 * at;
    return {
      ring: wedge(degrees - 6, degrees + 6),
      street: CRESCENT.name,
      front: offset(CRESCENT.center, degrees, inner),
      degrees,
      width: 19,
    };
  });
  return { use: 'residential', ring: wedge(-84, 84), lots };
}

export function planBlocks(dice: Dice): Block[] {
  return [...AVENUES.slice(1).flatMap((_, column) => columnOfBlocks(column, dice)), crescentBlock()];
}

export interface Building {
  readonly kind: 'house' | 'shed' | 'shop' | 'school' | 'church';
  readonly ring: readonly Position[];
}

/** Outlines, as depth into the lot and distance from its middle. */
const LANDMARKS = {
  school: [
    [7, -40],
    [29, -40],
    [29, 40],
    [7, 40],
    [7, 27],
    [18, 27],
    [18, -27],
    [7, -27],
  ],
  church: [
    [11, 20],
    [22, 20],
    [22, 4],
    [28, 4],
    [28, -5],
    [22, -5],
    [22, -12],
    [19, -17],
    [14, -17],
    [11, -12],
    [11, -5],
    [5, -5],
    [5, 4],
    [11, 4],
  ],
};

export function planBuildings({ front, degrees, width }: Lot, use: Use, dice: Dice): Building[] {
  const place = (kind: Building['kind'], outline: readonly (readonly number[])[]): Building => ({
    kind,
    ring: outline.map(([depth, across]) => offset(front, degrees, depth, across)),
  });
  const landmark = degrees > 0 ? 'school' : 'church';
  if (use === 'civic') return [place(landmark, LANDMARKS[landmark])];
  if (use === 'commercial') return [place('shop', rectangle(1.5, 0.6 - width / 2, dice(15, 25), width / 2 - 0.6))];
  if (dice(0, 1) < 0.05) return [];
  const near = dice(5, 7);
  const half = Math.min(dice(4.8, 6.8), width / 2 - 2.5);
  const hand = Math.sign(dice(-1, 1));
  const far = near + dice(8, 10);
  const wing = dice(3, 5.5);
  const winged = [
    [near, -half],
    [far, -half],
    [far, 0],
    [far + wing, 0],
    [far + wing, half],
    [near, half],
  ];
  const outline = dice(0, 1) < 0.55 ? winged : rectangle(near, -half, far, half);
  const house = place('house', hand > 0 ? outline : outline.map(([depth, across]) => [depth, -across]).reverse());
  const shedAt = hand * (width / 2 - 3.5);
  return dice(0, 1) < 0.4 ? [house, place('shed', rectangle(27.5, shedAt - 2, 31, shedAt + 2))] : [house];
}
