import type { Kind, Path, Position } from '../../core/geometry.ts';
import { joinPaths, reversePath, slicePath } from '../../core/path.ts';
import { distance, isClosed, leastBy, samePlace } from '../../core/position.ts';
import { signedArea } from '../../measure/measure.ts';
import { PlaceMap } from '../../planar/place-map.ts';

/** A stretch of a path as it was, and as it is to be. */
export interface Section {
  readonly old: Path;
  readonly next: Path;
  /**
   * `paired`: each vertex has become the one of its number. `redrawn`: only the ends correspond. `free`: a ring of which
   * nothing corresponds. `added`: a line goes on from one of its ends.
   */
  readonly change: 'none' | 'paired' | 'redrawn' | 'free' | 'added';
}

/** The numbers of a vertex in the old path and in the new. */
type Anchor = readonly [old: number, next: number];

function haveSameBuild(a: Path, b: Path): boolean {
  return a.points.length === b.points.length && (a.arcs ?? []).join() === (b.arcs ?? []).join();
}

export function haveSameCourse(a: Path, b: Path): boolean {
  return haveSameBuild(a, b) && a.points.every((position, at) => samePlace(position, b.points[at]));
}

/** The numbers of the vertices that are not the middle of an arc. */
function cornersOf({ points, arcs }: Path): number[] {
  const middles = new Set(arcs);
  return [...points.keys()].filter((at) => !middles.has(at));
}

function startingAt(ring: Path, vertex: number): Path {
  const last = ring.points.length - 1;
  return vertex % last === 0 ? ring : joinPaths([slicePath(ring, vertex, last), slicePath(ring, 0, vertex)]);
}

/** The corners that both paths have, in the order of the old. */
function commonCorners(old: Path, next: Path, lastIsFirst: boolean): Anchor[] {
  const places = new PlaceMap<number[]>();
  const cornersIn = (path: Path): number[] => cornersOf(path).slice(0, lastIsFirst ? -1 : undefined);
  for (const at of cornersIn(next)) (places.get(next.points[at]) ?? places.set(next.points[at], [])).push(at);
  return cornersIn(old).flatMap((at): Anchor[] => {
    const twin = places.get(old.points[at])?.shift();
    return twin === undefined ? [] : [[at, twin]];
  });
}

/** The most of `anchors` that come in the same order in both paths. */
function inOrder(anchors: readonly Anchor[]): Anchor[] {
  const tails: number[] = [];
  const previous = new Int32Array(anchors.length);
  for (const [at, [, next]] of anchors.entries()) {
    let low = 0;
    let high = tails.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (anchors[tails[middle]][1] < next) low = middle + 1;
      else high = middle;
    }
    previous[at] = tails[low - 1] ?? -1;
    tails[low] = at;
  }
  const kept: Anchor[] = [];
  for (let at = tails.at(-1) ?? -1; at >= 0; at = previous[at]) kept.push(anchors[at]);
  return kept.reverse();
}

function between(old: Path, next: Path, anchors: readonly Anchor[]): Section[] {
  const sections: Section[] = [];
  const slices = (from: Anchor, to: Anchor): Omit<Section, 'change'> => ({
    old: slicePath(old, from[0], to[0]),
    next: slicePath(next, from[1], to[1]),
  });
  const end: Anchor = [old.points.length - 1, next.points.length - 1];
  let unchangedFrom: Anchor = [0, 0];
  let from = unchangedFrom;
  const keepUpTo = (to: Anchor): void => {
    if (to[0] > unchangedFrom[0]) sections.push({ ...slices(unchangedFrom, to), change: 'none' });
  };
  for (const to of [...anchors, end]) {
    const stays = [from, to].every(([a, b]) => samePlace(old.points[a], next.points[b]));
    const isOneEdge = stays && to[0] - from[0] === to[1] - from[1] && to[0] - from[0] <= 1;
    const pair = isOneEdge ? undefined : slices(from, to);
    if (pair && !haveSameCourse(pair.old, pair.next)) {
      keepUpTo(from);
      const change = to[0] === from[0] ? 'added' : haveSameBuild(pair.old, pair.next) ? 'paired' : 'redrawn';
      sections.push({ ...pair, change });
      unchangedFrom = to;
    }
    from = to;
  }
  keepUpTo(end);
  return sections;
}

function runsBackwards(old: Path, next: Path): boolean {
  if (isClosed(old.points) && isClosed(next.points)) return signedArea(old) * signedArea(next) < 0;
  const apart = (a: number, b: number): number => distance(old.points.at(a) as Position, next.points.at(b) as Position);
  return apart(0, -1) + apart(-1, 0) < apart(0, 0) + apart(-1, -1);
}

function ringSections(old: Path, next: Path): Section[] {
  const common = commonCorners(old, next, true);
  const first = leastBy(common, ([, at]) => at);
  if (first) {
    const from = startingAt(old, first[0]);
    const to = startingAt(next, first[1]);
    return between(from, to, inOrder(commonCorners(from, to, true)));
  }
  const nearest = leastBy(cornersOf(old), (at) => distance(old.points[at], next.points[0])) ?? 0;
  const turned = startingAt(old, nearest);
  return [haveSameBuild(turned, next) ? { old: turned, next, change: 'paired' } : { old, next, change: 'free' }];
}

/**
 * Tells what has become of each stretch of a path. The sections follow on from each other in the direction of `next`.
 * With `keepsVertices`, the vertices of a path are known to have kept their numbers.
 */
export function sectionsOf(old: Path, next: Path, kind: Kind, keepsVertices: boolean): Section[] {
  if (kind === 'point') return [{ old, next, change: haveSameCourse(old, next) ? 'none' : 'paired' }];
  if (keepsVertices) {
    if (!haveSameBuild(old, next)) return [{ old, next, change: 'redrawn' }];
    const unmoved = cornersOf(old).filter((at) => samePlace(old.points[at], next.points[at]));
    return between(
      old,
      next,
      unmoved.map((at) => [at, at]),
    );
  }
  const aligned = runsBackwards(old, next) ? reversePath(old) : old;
  if (kind === 'polygon') return ringSections(aligned, next);
  return between(aligned, next, inOrder(commonCorners(aligned, next, false)));
}
