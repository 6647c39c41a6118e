import { type Geometry, type Path, type Position, placeKey, samePlace } from '@metes/geometry';

const pathsOf = (geometry: Geometry | null | undefined): Path[] => geometry?.parts.flatMap(({ paths }) => paths) ?? [];

/** Leaves out what each path shares with its counterpart at both ends, so a small change to a huge ring is cheap. */
function unmatched(geometry: Geometry | null | undefined, other: Geometry | null | undefined): Position[] {
  const others = pathsOf(other);
  const shared = new Set(others);
  return pathsOf(geometry).flatMap((path, index) => {
    if (shared.has(path)) return [];
    const [a, b] = [path.points, others[index]?.points ?? []];
    const most = Math.min(a.length, b.length);
    let head = 0;
    let tail = 0;
    while (head < most && samePlace(a[head], b[head])) head++;
    while (head + tail < most && samePlace(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
    return a.slice(head, a.length - tail);
  });
}

/** The vertices of `after` in places where `before` has none. */
export function newPoints(before: Geometry | null | undefined, after: Geometry | null | undefined): Position[] {
  const candidates = unmatched(after, before);
  if (candidates.length === 0) return [];
  const xs = new Set(candidates.map(([x]) => x));
  const old = new Set<string>();
  for (const { points } of pathsOf(before)) for (const p of points) if (xs.has(p[0])) old.add(placeKey(p));
  return candidates.filter((position) => !old.has(placeKey(position)));
}
