import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Kind, Path, Position } from '../../core/geometry.ts';
import { fillMeasures } from '../../core/measures.ts';
import { joinPaths, pathFromSegments, slicePath, subSegment, withEnds } from '../../core/path.ts';
import { PENDING, samePlace, withXY } from '../../core/position.ts';
import { distanceToSegment, endIndex, type Segment } from '../../core/segment.ts';
import { pathSegmentsIn } from '../../core/segments-in-box.ts';
import { hasZ } from '../../core/type-name.ts';
import { equalPositions } from '../../core/vertices.ts';
import { carriedBy } from './nodes.ts';
import { haveSameCourse } from './sections.ts';
import type { Body, Shift } from './shift.ts';
import type { Cover, Web } from './web.ts';

/** A stretch that runs along one shift, from a station to the next place that the feature keeps. */
interface Run extends Cover {
  readonly start: Position;
  readonly end: Position;
}

function continues(a: Run | Path | undefined, b: Run | Path): boolean {
  if (!a || !('shift' in a && 'shift' in b) || a.shift !== b.shift) return false;
  return a.to === b.from && a.to > a.from === b.to > b.from && !a.shift.stationAt(a.to);
}

/** The first and the last item of each row that continues without a break. */
function rowsOf<T extends Run | Path>(items: readonly T[]): { head: T; tail: T }[] {
  const rows: { head: T; tail: T }[] = [];
  for (const item of items) {
    const row = rows.at(-1);
    if (row && continues(row.tail, item)) row.tail = item;
    else rows.push({ head: item, tail: item });
  }
  return rows;
}

/** The new course of a run, between the feature's own vertices. It takes the lead's heights if it had them at both ends. */
function pathOfRun({ shift, from, to, start, end }: Run, body: Body): Path {
  const link = shift.link(from, to);
  const hadSameZ = (own: Position, at: number): boolean => Math.abs(own[2] - shift.old.positionAt(at)[2]) < 1e-6;
  const takesZ =
    hasZ(body.before.layout) && hasZ(shift.body.before.layout) && hadSameZ(start, from) && hadSameZ(end, to);
  const points = link.points.map(
    (position) =>
      start.map((_, at) => (at < 2 || (at === 2 && takesZ) ? position[at] : PENDING)) as unknown as Position,
  );
  if ([...points, end].every((p) => samePlace(p, start))) return { points: [start] };
  return fillMeasures(withEnds({ ...link, points: points.length > 1 ? points : [start, end] }, start, end));
}

/** A piece whose ends go with their nodes. A middle that the new end has passed would turn an arc inside out. */
export function pulled(web: Web, piece: Segment): Path {
  const start = carriedBy(web.nodes.near(piece.start), piece.start);
  const end = carriedBy(web.nodes.near(piece.end), piece.end);
  if (samePlace(start, end) && !samePlace(piece.start, piece.end)) return { points: [start] };
  const staysOnArc = piece.arc && [start, end].every((p) => distanceToSegment(piece, p) <= web.reach);
  return withEnds(pathFromSegments([staysOnArc ? subSegment(piece, start, end) : piece]), start, end);
}

function unlessSame(old: Path, next: Path): Path {
  const isSame = haveSameCourse(old, next) && old.points.every((p, at) => equalPositions(p, next.points[at]));
  return isSame ? old : next;
}

/** A path that the tool has left alone, after the shifts that it lies on. */
export function followedPath(web: Web, body: Body, path: Path, kind: Kind): Path {
  const carried = (vertex: Position): Position => carriedBy(web.nodes.near(vertex), vertex);
  if (path.points.length === 1) return unlessSame(path, { points: [carried(path.points[0])] });
  const items: (Run | Path)[] = [];
  let passed = 0;
  for (const edge of web.box ? pathSegmentsIn(path, web.box) : []) {
    if (edge.index > passed) items.push(slicePath(path, passed, edge.index));
    for (const piece of web.piecesOf(body, edge)) {
      const cover = web.coverOf(piece);
      items.push(cover ? { ...cover, start: carried(piece.start), end: carried(piece.end) } : pulled(web, piece));
    }
    passed = endIndex(edge);
  }
  if (passed < path.points.length - 1) items.push(slicePath(path, passed, path.points.length - 1));
  // A ring may start in the middle of a run.
  const first = kind === 'polygon' ? items.findIndex((item, at) => !continues(items.at(at - 1), item)) : 0;
  const paths = rowsOf(first > 0 ? [...items.slice(first), ...items.slice(0, first)] : items).map(({ head, tail }) =>
    'shift' in head && 'shift' in tail ? pathOfRun({ ...head, to: tail.to, end: tail.end }, body) : (head as Path),
  );
  return unlessSame(path, joinPaths(paths));
}

export function followedGeometry(web: Web, body: Body): Geometry {
  return mapPaths(body.before, (path, { kind }) => followedPath(web, body, path, kind));
}

/** The new course of a lead's own shift, with its junctions, and giving way where an earlier shift covers it. */
export function ledPath(web: Web, own: Shift): Path {
  const runs = own.old.segments.flatMap((edge) => {
    const pieces = web.cut(edge);
    const placeOf = (nth: number): number =>
      nth % pieces.length === 0 ? edge.index + nth / pieces.length : web.placeOn(own, edge, pieces[nth].start);
    return pieces.map((piece, nth): Run & { first: number; last: number } => {
      const first = placeOf(nth);
      const last = placeOf(nth + 1);
      const earlier = web.coverOf(piece);
      const cover = earlier && earlier.shift.rank < own.rank ? earlier : { shift: own, from: first, to: last };
      return { ...cover, start: piece.start, end: piece.end, first, last };
    });
  });
  const paths = rowsOf(runs).map(({ head, tail }) => {
    const run = { ...head, to: tail.to, end: tail.end, last: tail.last };
    const mine = own.link(run.first, run.last);
    if (run.shift === own) return mine;
    const endAt = (at: number, vertex: Position): Position => {
      const [x, y] = carriedBy(web.nodes.near(vertex), vertex);
      return withXY(own.vertexFor(at), x, y);
    };
    const theirs = pathOfRun({ ...run, start: endAt(run.first, run.start), end: endAt(run.last, run.end) }, own.body);
    return haveSameCourse(mine, theirs) ? mine : theirs;
  });
  return unlessSame(own.next.path, joinPaths(paths));
}
