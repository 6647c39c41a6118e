import type { Path, Position } from '../../core/geometry.ts';
import { mapStraightRuns } from '../../core/path.ts';
import { distance, side, withoutRepeats } from '../../core/position.ts';

/** Bridging a mouth of this share of the offset moves the parallel by a thousandth of the offset. */
const WIDEST_MOUTH = Math.sqrt(8 / 1000);

/** Whether `vertex` lies in a narrow dent on the left, too deep for a disc of radius `width` to reach. */
function isInPocket(before: Position, vertex: Position, after: Position, width: number): boolean {
  const mouth = distance(before, after);
  const turn = side(before, vertex, after);
  if (turn <= 0 || mouth > WIDEST_MOUTH * width) return false;
  const a = distance(before, vertex);
  const b = distance(vertex, after);
  return a * a + b * b > mouth * mouth || a * b * mouth < 2 * turn * width;
}

/** Each vertex in such a dent would make an inner loop, and on a dense line those cross each other by the million. */
export function withoutPockets(path: Path, width: number): Path {
  return mapStraightRuns(path, (run) => {
    const points = withoutRepeats(run);
    const kept: Position[] = [];
    for (const p of points.slice(0, -1)) {
      // The first and last segments stay, as they set where the parallel ends.
      while (kept.length > 2 && isInPocket(kept[kept.length - 2], kept[kept.length - 1], p, width)) kept.pop();
      kept.push(p);
    }
    return [...kept, points[points.length - 1]];
  });
}
