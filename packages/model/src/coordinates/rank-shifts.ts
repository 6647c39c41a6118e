import type { Box } from '@metes/geometry';
import { areaCovers, areaSize, sharedArea } from './areas.ts';
import { type DatumShift, type ShiftStep, WORLD } from './definition.ts';

/*
 * Which shifts lead from one datum to another, in PROJ's order. From NAD27 to NAD83 in Los Angeles, EPSG lists only
 * grids. If none of them is installed, the way leads through a third datum: "NAD27 to WGS 84 (6)", which is good to 7 m
 * in the western states, and then "NAD83 to WGS 84 (1)" backwards, good to 4 m. That makes 11 m.
 */

export function reverseSteps(steps: readonly ShiftStep[]): ShiftStep[] {
  return steps.map((step) => ({ ...step, reversed: !step.reversed })).reverse();
}

function reverse(shift: DatumShift): DatumShift {
  const { name, from, to, steps } = shift;
  return { ...shift, name: `Inverse of ${name}`, from: to, to: from, steps: reverseSteps(steps) };
}

function chain(first: DatumShift, second: DatumShift): DatumShift | [] {
  const area = first.to === second.from && sharedArea(first.area, second.area);
  if (!area) return [];
  return {
    name: `${first.name} + ${second.name}`,
    from: first.from,
    to: second.to,
    accuracy: first.accuracy === null || second.accuracy === null ? null : first.accuracy + second.accuracy,
    area,
    steps: [...first.steps, ...second.steps],
    spatial: first.spatial || second.spatial,
    offshore: first.offshore || second.offshore,
    superseded: first.superseded || second.superseded,
  };
}

export function gridsOf({ steps }: DatumShift): string[] {
  return steps.flatMap((step) => (step.kind === 'grid' ? step.grid : []));
}

/** The direct ways, and then the more roundabout ones. */
function* tiersOf(listed: readonly DatumShift[], from: string, to: string): Generator<DatumShift[]> {
  const leaving = listed.flatMap((each) => (each.from === from ? each : each.to === from ? reverse(each) : []));
  const direct = leaving.filter((each) => each.to === to);
  yield direct.filter(({ spatial }) => !spatial);
  yield direct.filter(({ spatial }) => spatial);
  const arriving = listed.flatMap((each) => (each.to === to ? each : each.from === to ? reverse(each) : []));
  const chained = leaving.flatMap((first) => arriving.flatMap((second) => chain(first, second)));
  yield chained.filter(({ spatial }) => !spatial);
  yield chained.filter(({ spatial }) => spatial);
}

function sortShifts(shifts: DatumShift[], area: Box): DatumShift[] {
  const sizes = new Map(shifts.map((shift) => [shift, areaSize(sharedArea(shift.area, area) ?? area)]));
  const larger = (a: DatumShift, b: DatumShift): number =>
    Math.round(((sizes.get(b) ?? 0) - (sizes.get(a) ?? 0)) * 1e9);
  return shifts.sort(
    (a, b) =>
      Number(a.accuracy === null) - Number(b.accuracy === null) ||
      larger(a, b) ||
      (a.accuracy ?? 0) - (b.accuracy ?? 0) ||
      gridsOf(a).length - gridsOf(b).length ||
      a.steps.length - b.steps.length ||
      a.name.length - b.name.length ||
      // "(4)" is newer than "(3)".
      (a.name < b.name ? 1 : -1),
  );
}

export interface RankedShifts {
  /** Those that cover most come first. Of those that hold at a place, the first of the most accurate serves. */
  readonly usable: readonly DatumShift[];
  readonly superseded: readonly DatumShift[];
  /** Serves where none holds. Without it, longitudes and latitudes are taken as they are. */
  readonly fallback?: DatumShift;
  /** Those that would be considered if their grids were there, the most accurate first. */
  readonly lacking: readonly DatumShift[];
}

function byAccuracy(shifts: readonly DatumShift[]): DatumShift[] {
  return [...shifts].sort((a, b) => (a.accuracy ?? 1e9) - (b.accuracy ?? 1e9));
}

interface End {
  readonly datum: string;
  readonly shifts: readonly DatumShift[];
  readonly area?: Box;
}

export function rankShifts(from: End, to: End, hasGrid: (name: string) => boolean): RankedShifts {
  const areas = [from.area ?? WORLD, to.area ?? WORLD];
  const area = sharedArea(areas[0], areas[1]) ?? areas.sort((a, b) => areaSize(a) - areaSize(b))[0];
  const listed = new Map([...from.shifts, ...to.shifts].map((shift) => [`${shift.from} ${shift.name}`, shift]));
  const lacking: DatumShift[] = [];
  for (const tier of tiersOf([...listed.values()], from.datum, to.datum)) {
    const near = tier.filter((shift) => sharedArea(shift.area, area));
    const sorted = sortShifts(
      near.filter((shift) => !shift.superseded),
      area,
    );
    const usable = sorted.filter((shift) => gridsOf(shift).every(hasGrid));
    lacking.push(...sorted.filter((shift) => !usable.includes(shift)));
    if (usable.length === 0) continue;
    const gridless = usable.filter((shift) => gridsOf(shift).length === 0);
    const fallback = gridless.some((shift) => areaCovers(shift.area, area)) ? gridless[0] : undefined;
    return { usable, superseded: near.filter((shift) => shift.superseded), fallback, lacking: byAccuracy(lacking) };
  }
  return { usable: [], superseded: [], lacking: byAccuracy(lacking) };
}
