import { areaHolds, RADIANS, wrapLongitude } from './areas.ts';
import type { DatumShift } from './definition.ts';
import type { RankedShifts } from './rank-shifts.ts';
import { createMove, type Move, type Place } from './shift-steps.ts';

/** How a position is converted. */
export interface Operation {
  readonly name: string;
  /** In metres; null where no datum shift is known, or none that states its accuracy. */
  readonly accuracy: number | null;
  /** A shift that would do better if these grids were installed. */
  readonly better?: { readonly grids: readonly string[]; readonly accuracy: number | null };
}

/** Takes each place from one datum to another, by the best shift for that place. */
export interface Shifter {
  shift(place: Place): Place;
  describe(place: Place): Operation;
}

const NO_SHIFT = 'No datum shift known';
/** In metres. Shifts that contradict each other by more cannot both be right, whatever each claims. */
const GROSS = 200;
const EARTH_RADIUS = 6_378_137;

interface Way extends DatumShift {
  readonly move: Move;
}

function holds({ area }: DatumShift, [longitude, latitude]: Place): boolean {
  return areaHolds(area, wrapLongitude(longitude), latitude);
}

function isBetter({ accuracy }: Pick<Operation, 'accuracy'>, than: Pick<Operation, 'accuracy'>): boolean {
  return (accuracy ?? Infinity) < (than.accuracy ?? Infinity);
}

function bestAt(ways: readonly Way[], place: Place): { way: Way; moved: Place } | undefined {
  let way: Way | undefined;
  for (const each of ways) {
    if ((!way || (isBetter(each, way) && !each.offshore)) && holds(each, place)) way = each;
  }
  if (!way) return undefined;
  const moved = way.move(place);
  if (moved) return { way, moved };
  // A grid may end before its area does.
  const others = ways.filter((each) => each !== way);
  return bestAt(others, place);
}

function metresApart(a: Place, b: Place): number {
  return Math.hypot(wrapLongitude(a[0] - b[0]) * Math.cos(a[1] * RADIANS), a[1] - b[1]) * RADIANS * EARTH_RADIUS;
}

/** Where two shifts both claim a metre and lie twelve apart, twelve is what can be promised. */
function accuracyAt(ways: readonly Way[], { way, moved }: { way: Way; moved: Place }, place: Place): number | null {
  const { accuracy } = way;
  if (accuracy === null) return null;
  const distances = ways
    .filter((each) => each !== way && each.accuracy !== null && holds(each, place))
    .map(({ move, accuracy: claimed }) => {
      const apart = metresApart(moved, move(place) ?? moved);
      const both = accuracy + Number(claimed);
      if (apart > GROSS + 10 * both) return apart + both;
      return claimed === accuracy ? apart : 0;
    });
  const apart = Math.max(0, ...distances);
  return apart > accuracy ? Math.ceil(apart * 10) / 10 : Number(accuracy.toPrecision(6));
}

export function createShifter(ranked: RankedShifts, gridOf: (name: string) => Uint8Array | undefined): Shifter {
  const toWay = (shift: DatumShift): Way => ({ ...shift, move: createMove(shift.steps, gridOf) });
  const ways = ranked.usable.map(toWay);
  const known = [...ways, ...ranked.superseded.map(toWay)];
  const fallback = ranked.fallback && ways[ranked.usable.indexOf(ranked.fallback)];
  const used = (place: Place): Operation => {
    const best = bestAt(ways, place);
    if (best) return { name: best.way.name, accuracy: accuracyAt(known, best, place) };
    if (!fallback) return { name: NO_SHIFT, accuracy: null };
    const { name, steps, accuracy } = fallback;
    // Two datums that are alike in one place are so in another, but a shift that was fitted to an area is not.
    return steps.length === 0 ? { name, accuracy } : { name: `${name}, outside its area`, accuracy: null };
  };
  return {
    shift: (place) => bestAt(ways, place)?.moved ?? fallback?.move(place) ?? place,
    describe: (place) => {
      const operation = used(place);
      const better = ranked.lacking.find((shift) => holds(shift, place));
      if (!better || !(isBetter(better, operation) || operation.name === NO_SHIFT)) return operation;
      const grids = better.steps.flatMap((step) => {
        if (step.kind !== 'grid' || gridOf(step.grid)) return [];
        return step.alias ? `${step.grid} (or ${step.alias})` : step.grid;
      });
      return { ...operation, better: { grids, accuracy: better.accuracy } };
    },
  };
}
