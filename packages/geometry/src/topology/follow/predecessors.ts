import type { Geometry, Kind, Path } from '../../core/geometry.ts';
import { leastBy } from '../../core/position.ts';
import { indexBoxes } from '../../core/segment-index.ts';
import { pathBox } from '../../measure/measure.ts';
import { PlaceMap } from '../../planar/place-map.ts';

interface Placed {
  readonly path: Path;
  readonly role: Kind | 'hole';
}

function placedPaths({ parts }: Geometry): Placed[] {
  return parts.flatMap(({ kind, paths }) => paths.map((path, at): Placed => ({ path, role: at > 0 ? 'hole' : kind })));
}

function bySharedVertices(olds: Set<Placed>, nexts: Set<Placed>, pair: (old: Placed, next: Placed) => void): void {
  const owners = new PlaceMap<Placed>();
  for (const old of olds) for (const position of old.path.points) owners.set(position, old);
  const candidates = [...nexts].flatMap((next) => {
    const counts = new Map<Placed, number>();
    for (const position of next.path.points) {
      const old = owners.get(position);
      if (old?.role === next.role) counts.set(old, (counts.get(old) ?? 0) + 1);
    }
    return Array.from(counts, ([old, count]) => ({ old, next, count }));
  });
  for (const { old, next } of candidates.sort((a, b) => b.count - a.count)) {
    if (olds.has(old) && nexts.has(next)) pair(old, next);
  }
}

function byPlace(olds: Set<Placed>, nexts: Set<Placed>, pair: (old: Placed, next: Placed) => void): void {
  const search = indexBoxes([...nexts], ({ path }) => pathBox(path));
  const areAllKept = olds.size === nexts.size;
  for (const old of [...olds]) {
    const box = pathBox(old.path);
    const isFree = (next: Placed): boolean => nexts.has(next) && next.role === old.role;
    const near = search(box).filter(isFree);
    const candidates = near.length === 0 && areAllKept ? [...nexts].filter(isFree) : near;
    const next = leastBy(candidates, ({ path }) =>
      pathBox(path).reduce((sum, value, at) => sum + Math.abs(value - box[at]), 0),
    );
    if (next) pair(old, next);
  }
}

/** For each path of `after`, the path of `before` that it was. One that has been added has none. */
export function predecessorsOf(before: Geometry, after: Geometry, keepsVertices: boolean): Map<Path, Path> {
  const olds = placedPaths(before);
  const nexts = placedPaths(after);
  const isInOrder = olds.length === nexts.length && (keepsVertices || olds.length === 1);
  if (isInOrder && olds.every(({ role }, at) => role === nexts[at].role)) {
    return new Map(nexts.map(({ path }, at) => [path, olds[at].path]));
  }
  const predecessors = new Map<Path, Path>();
  const freeOlds = new Set(olds);
  const freeNexts = new Set(nexts);
  const pair = (old: Placed, next: Placed): void => {
    predecessors.set(next.path, old.path);
    freeOlds.delete(old);
    freeNexts.delete(next);
  };
  bySharedVertices(freeOlds, freeNexts, pair);
  byPlace(freeOlds, freeNexts, pair);
  return predecessors;
}
