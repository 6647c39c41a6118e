import { equalPositions, type Position } from '@metes/geometry';

/** At index `at` of the original, `remove` vertices give way to `insert`. */
export interface Splice {
  readonly at: number;
  readonly remove: number;
  readonly insert: readonly Position[];
}

/** Bounds the search when a line repeats one position very often. */
const MAX_CANDIDATES = 16;

/**
 * Ascending, disjoint splices that turn `before` into `after`, in linear time. They are always right, and minimal
 * unless a line passes through one position several times.
 */
export function diffPoints(before: readonly Position[], after: readonly Position[]): Splice[] {
  let i = 0;
  let j = 0;
  let beforeEnd = before.length;
  let afterEnd = after.length;
  const skipEqual = (): void => {
    for (; i < beforeEnd && j < afterEnd && equalPositions(before[i], after[j]); i++) j++;
  };
  skipEqual();
  for (; i < beforeEnd && j < afterEnd && equalPositions(before[beforeEnd - 1], after[afterEnd - 1]); beforeEnd--) {
    afterEnd--;
  }

  const hashOf = (position: Position): number => position[0] + position[1] * Math.PI;
  const places = new Map<number, number[]>();
  for (let k = j; k < afterEnd; k++) {
    const found = places.get(hashOf(after[k]));
    if (!found) places.set(hashOf(after[k]), [k]);
    else if (found.length < MAX_CANDIDATES) found.push(k);
  }

  const splices: Splice[] = [];
  while (i < beforeEnd || j < afterEnd) {
    const at = i;
    let resume: number | undefined;
    for (; i < beforeEnd; i++) {
      resume = places.get(hashOf(before[i]))?.find((k) => k >= j && equalPositions(before[i], after[k]));
      if (resume !== undefined) break;
    }
    splices.push({ at, remove: i - at, insert: after.slice(j, resume ?? afterEnd) });
    j = resume ?? afterEnd;
    skipEqual();
  }
  return splices;
}

/** Null if the splices are out of order, overlap or reach past the end. */
export function applySplices(points: readonly Position[], splices: readonly Splice[]): Position[] | null {
  const runs: (readonly Position[])[] = [];
  let next = 0;
  for (const { at, remove, insert } of splices) {
    if (at < next || at + remove > points.length) return null;
    runs.push(points.slice(next, at), insert);
    next = at + remove;
  }
  runs.push(points.slice(next));
  const result: Position[] = [];
  for (const run of runs) for (const position of run) result.push(position);
  return result;
}
