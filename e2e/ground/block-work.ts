import { box } from '../../apps/server/src/testing/ground.ts';
import type { Random } from '../../apps/server/src/testing/random.ts';
import { mergedValues } from '../../packages/edits/src/merge/merge-features.ts';
import type { Intent } from '../../packages/edits/src/tools/intent.ts';
import { type Box, bounds, type Geometry, type Position, samePlace } from '../../packages/geometry/src/index.ts';
import type { Feature } from '../../packages/model/src/index.ts';
import type { Surveyor } from './surveyor.ts';

/*
 * What people do in one block. None of it changes the block's outline or the sum of its values.
 *
 *   +---+---+---+---+
 *   |   |   |   |   |
 *   +---+---+---+---+
 *   |   | v | v |   |     v: vacant at first
 *   +---+---+---+---+
 *   |   |   |   |   |
 *   +---+---+---+---+
 */

const X = 500_000;
const Y = 5_500_000;
const SIDE = 20;
export const BLOCK: Box = [X, Y, X + 4 * SIDE, Y + 3 * SIDE];
const VACANT: Box = [X + SIDE, Y + SIDE, X + 3 * SIDE, Y + 2 * SIDE];
export const LOT_SHAPES = [0, 1, 2].flatMap((row) =>
  [0, 1, 2, 3].flatMap((column) =>
    row === 1 && column % 3 > 0
      ? []
      : box(X + column * SIDE, Y + row * SIDE, X + (column + 1) * SIDE, Y + (row + 1) * SIDE),
  ),
);

/** What the editor's own gestures pass. */
const boundaryTolerance = { vertexReach: 0.0015, edgeReach: 0.0015 };

type Work = (surveyor: Surveyor, random: Random) => Intent | null;

const ringOf = ({ geometry }: Feature): readonly Position[] => geometry?.parts[0].paths[0].points ?? [];
const has = (feature: Feature, place: Position): boolean => ringOf(feature).some((each) => samePlace(each, place));
const lineOf = (...places: Position[]): string => `LINESTRING (${places.map((place) => place.join(' ')).join(', ')})`;

/** An edge that two lots share. */
function pickBoundary(surveyor: Surveyor, random: Random): { lots: Feature[]; from: Position; to: Position } | null {
  const all = surveyor.features();
  const lot = random.pick(all);
  const edges = ringOf(lot).flatMap((to, at, ring) => {
    const other = at > 0 && all.find((each) => each !== lot && has(each, to) && has(each, ring[at - 1]));
    return other ? { lots: [lot, other], from: ring[at - 1], to } : [];
  });
  return random.pick(edges) ?? null;
}

export const split: Work = (surveyor, random) => {
  const lot = random.pick(surveyor.features());
  const [left, bottom, right, top] = bounds(lot.geometry as Geometry) as Box;
  const between = (low: number, high: number): number => low + (0.2 + 0.6 * random.next()) * (high - low);
  const blade =
    right - left > (top - bottom) * (0.5 + random.next())
      ? lineOf([between(left, right), bottom - 1], [between(left, right), top + 1])
      : lineOf([left - 1, between(bottom, top)], [right + 1, between(bottom, top)]);
  return surveyor.editor.edits.intent('splitFeatures', surveyor.layer, [lot], { blade, boundaryTolerance });
};

export const merge: Work = (surveyor, random) => {
  const { layer, editor } = surveyor;
  const lots = pickBoundary(surveyor, random)?.lots;
  return lots
    ? editor.edits.intent('merge', layer, lots, { values: mergedValues(layer, lots), boundaryTolerance })
    : null;
};

/** Puts a bend into a shared boundary. */
export const reshape: Work = (surveyor, random) => {
  const boundary = pickBoundary(surveyor, random);
  if (!boundary) return null;
  const { lots, from, to } = boundary;
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const at = (along: number, aside = 0): Position => [
    from[0] + along * dx - aside * dy,
    from[1] + along * dy + aside * dx,
  ];
  const line = lineOf(
    at(0.1 + 0.2 * random.next()),
    at(0.5, 0.03 + 0.08 * random.next()),
    at(0.9 - 0.2 * random.next()),
  );
  return surveyor.editor.edits.intent('reshape', surveyor.layer, lots, { line, boundaryTolerance });
};

/** Moves a corner that lies neither on the block's outline nor on the vacant ground. */
export const moveCorner: Work = (surveyor, random) => {
  const { layer, editor } = surveyor;
  const all = surveyor.features();
  const isWithin = ([x, y]: Position, [left, bottom, right, top]: Box, by: number): boolean =>
    x > left + by && x < right - by && y > bottom + by && y < top - by;
  const at = random.pick(all.flatMap(ringOf).filter((each) => isWithin(each, BLOCK, 3) && !isWithin(each, VACANT, -1)));
  if (!at) return null;
  const to = [at[0] + random.next() - 0.5, at[1] + random.next() - 0.5];
  const moves = all.filter((lot) => has(lot, at)).map(({ id }) => ({ layer: layer.id, id, at: [at[0], at[1]], to }));
  return editor.edits.intent('moveVertex', layer, [], { moves } as never);
};

function claim({ editor, layer }: Surveyor, place: Box): Intent {
  return editor.edits.intent('addFeature', layer, [], { shape: box(...place), values: { value: 0 } });
}

/** Draws generously over some of the vacant ground. */
export const draw: Work = (surveyor, random) => {
  const left = VACANT[0] - 5 + 35 * random.next();
  return claim(surveyor, [left, VACANT[1] - 5, left + 8 + 12 * random.next(), VACANT[3] + 5]);
};

export const drawTheRest: Work = (surveyor) => claim(surveyor, BLOCK);
