import type { Path, Position } from '../../core/geometry.ts';
import { completedBy, hasPendingMeasure } from '../../core/measures.ts';
import { distance, interpolate, samePlace, side } from '../../core/position.ts';
import { pathChords } from '../../core/segmentize.ts';
import { signedArea } from '../../measure/measure.ts';

/** Rings with more vertices are thinned to about this many, as each vertex counts for each place. */
const MOST_VERTICES = 5000;

/** With the polygon on its left. */
function outlineOf(ring: Path, isShell: boolean): readonly Position[] {
  const all = pathChords(ring);
  const step = Math.ceil(all.length / MOST_VERTICES);
  const points = all.filter((_, at) => at % step === 0 || at === all.length - 1);
  return signedArea(ring) > 0 === isShell ? points : points.toReversed();
}

/** By mean value coordinates, which follow the outline on it, and are exact where it lies in one plane. */
function measuresAt(outlines: readonly (readonly Position[])[], place: Position): Position {
  const [[origin]] = outlines;
  const sums = origin.map(() => 0);
  let total = 0;
  for (const points of outlines) {
    for (let at = 1; at < points.length; at++) {
      const a = points[at - 1];
      const b = points[at];
      if (samePlace(a, place)) return a;
      const toA = distance(place, a);
      const toB = distance(place, b);
      const cross = side(place, a, b);
      const dot = (a[0] - place[0]) * (b[0] - place[0]) + (a[1] - place[1]) * (b[1] - place[1]);
      if (dot <= 0 && Math.abs(cross) <= 1e-9 * toA * toB) return interpolate(a, b, toA / (toA + toB));
      const halfAngle = Math.tan(Math.atan2(cross, dot) / 2);
      total += halfAngle / toA + halfAngle / toB;
      for (let i = 2; i < sums.length; i++)
        sums[i] += halfAngle * ((a[i] - origin[i]) / toA + (b[i] - origin[i]) / toB);
    }
  }
  // The last digits are rounding, and would show as 4.999999999999999.
  const tidy = (value: number, i: number): number =>
    sums[i] === 0 ? value : Number((value + sums[i] / total).toPrecision(13));
  return origin.map(tidy) as unknown as Position;
}

/** `path`, which lies in the polygon of `rings`, with each pending Z and M from the surface that they span. */
export function withSurfaceMeasures(path: Path, rings: readonly Path[]): Path {
  if (!path.points.some(hasPendingMeasure)) return path;
  const outlines = rings.map((ring, at) => outlineOf(ring, at === 0));
  const points = path.points.map((p) => (hasPendingMeasure(p) ? completedBy(p, measuresAt(outlines, p)) : p));
  return { ...path, points };
}
