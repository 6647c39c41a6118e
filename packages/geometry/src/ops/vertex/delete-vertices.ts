import type { Refusal } from '@metes/refusals';
import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Kind, Path } from '../../core/geometry.ts';
import { pathOf } from '../../core/path.ts';
import { missingVertex } from './vertex-edits.ts';

const FEWEST_VERTICES: Record<Kind, number> = { point: 1, line: 2, polygon: 3 };

/** An end arc of a line goes whole when it loses its free end or its middle. */
function dropEndArcs(gone: boolean[], middles: ReadonlySet<number>): void {
  const last = gone.length - 1;
  if (middles.has(1) && (gone[0] || gone[1])) gone[0] = gone[1] = true;
  if (middles.has(last - 1) && (gone[last] || gone[last - 1])) gone[last] = gone[last - 1] = true;
}

function deleteFromPath(path: Path, kind: Kind, isDeleted: (offset: number) => boolean): Path | null {
  const gone = path.points.map((_, offset) => isDeleted(offset));
  if (!gone.includes(true)) return path;
  const middles = new Set(path.arcs);
  if (kind === 'polygon') gone[0] = (gone.pop() ?? false) || gone[0];
  else dropEndArcs(gone, middles);
  const count = gone.length;

  const arcsKept = new Set<number>();
  for (const middle of middles) {
    if (gone[middle - 1] || gone[middle]) continue;
    const end = (middle + 1) % count;
    const nextMiddle = (middle + 2) % count;
    const nextEnd = (middle + 3) % count;
    // Two arcs that lose their joint become one, unless that would close it on itself.
    const merges = gone[end] && middles.has(nextMiddle) && !gone[nextEnd] && nextEnd !== middle - 1;
    if (merges) gone[nextMiddle] = true;
    if (merges || !gone[end]) arcsKept.add(middle);
  }

  const kept = [...gone.keys()].filter((offset) => !gone[offset]);
  if (kept.length < FEWEST_VERTICES[kind]) return null;
  if (kind === 'polygon') kept.push(kept[0] === 0 ? count : kept[0]);
  const placesOf = (offsets: ReadonlySet<number>): number[] => [...kept.keys()].filter((i) => offsets.has(kept[i]));
  const result = pathOf(
    kept.map((offset) => path.points[offset]),
    placesOf(arcsKept),
  );
  return path.joints ? { ...result, joints: placesOf(new Set(path.joints)) } : result;
}

/**
 * Rings stay closed and curves connected. A line, ring or part left with too few vertices goes, and a shell takes its
 * holes with it. `null` if nothing is left.
 */
export function deleteVertices(geometry: Geometry, vertices: readonly number[]): Geometry | null | Refusal {
  const refusal = missingVertex(geometry, vertices);
  if (refusal) return refusal;
  const deleted = new Set(vertices);
  let next = 0;
  const result = mapPaths(geometry, (path, { kind }) => {
    const first = next;
    next += path.points.length;
    return deleteFromPath(path, kind, (offset) => deleted.has(first + offset));
  });
  return result.parts.length ? result : null;
}

export function deleteVertex(geometry: Geometry, vertex: number): Geometry | null | Refusal {
  return deleteVertices(geometry, [vertex]);
}
