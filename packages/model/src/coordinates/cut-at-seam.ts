import {
  boxOf,
  boxPolygon,
  difference,
  fromParts,
  type Geometry,
  interpolate,
  intersection,
  type Layout,
  makeValid,
  merge,
  type Part,
  type Position,
  withLayout,
  withXY,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';

/*
 * Shapes in degrees whose longitudes run on without a jump, as from 179 to 181, and how they are cut to fit between
 * -180 and 180. A ring round a pole ends 360 from where it began.
 */

/** In degrees. What pokes over the edge by less is only rounding. */
const SLACK = 1e-9;

function turned(points: readonly Position[], turns: number): readonly Position[] {
  return turns === 0 ? points : points.map((point) => withXY(point, point[0] - 360 * turns, point[1]));
}

/** The turns of the globe that a path reaches into; 0 is the one from -180 to 180. */
export function turnsOf(points: readonly Position[]): number[] {
  const [west, , east] = boxOf(points);
  const first = Math.floor((west + 180 + SLACK) / 360);
  const last = Math.ceil((east - 180 - SLACK) / 360);
  if (last < first) return [Math.abs(first) < Math.abs(last) ? first : last];
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
}

export function circlesPole(ring: readonly Position[]): boolean {
  return Math.abs(ring[0][0] - ring[ring.length - 1][0]) > 180;
}

/** It leaves for the pole at its nearest vertex, so that the way there crosses nothing. */
export function closeOverPole(ring: readonly Position[]): readonly Position[] {
  if (!circlesPole(ring)) return [...ring.slice(0, -1), ring[0]];
  const [, south, , north] = boxOf(ring);
  const pole = south + north < 0 ? -90 : 90;
  const nearest = ring.findIndex(([, latitude]) => latitude === (pole < 0 ? south : north));
  const turns = Math.round((ring[ring.length - 1][0] - ring[0][0]) / 360);
  const round = [...ring.slice(nearest, -1), ...turned(ring.slice(0, nearest + 1), -turns)];
  const atPole = (point: Position): Position => withXY(point, point[0], pole);
  return [...round, atPole(round[round.length - 1]), atPole(round[0]), round[0]];
}

/** Moves a part by whole turns, so that it starts between -180 and 180. Its holes go with its shell. */
export function bringHome({ kind, paths }: Part): Part {
  const [first] = turnsOf(paths[0].points);
  const home = boxOf(paths[0].points)[0] - 360 * first;
  const moved = paths.map(({ points }) => turned(points, Math.floor((points[0][0] - home + SLACK) / 360)));
  return { kind, paths: [{ points: turned(paths[0].points, first) }, ...moved.slice(1).map((points) => ({ points }))] };
}

function cutLine(points: readonly Position[]): Part[] {
  const pieces: { turn: number; points: Position[] }[] = [];
  const add = (from: Position, to: Position): void => {
    const turn = turnsOf([from, to])[0];
    const last = pieces.at(-1);
    if (last?.turn === turn) last.points.push(to);
    else pieces.push({ turn, points: [from, to] });
  };
  for (let at = 1; at < points.length; at++) {
    const end = points[at];
    let start = points[at - 1];
    const edges = turnsOf([start, end])
      .map((turn) => turn * 360 - 180)
      .slice(1);
    for (const edge of end[0] < start[0] ? edges.reverse() : edges) {
      const between = interpolate(start, end, (edge - start[0]) / (end[0] - start[0]));
      const crossing = withXY(between, edge, between[1]);
      add(start, crossing);
      start = crossing;
    }
    add(start, end);
  }
  return pieces.map((piece) => ({ kind: 'line', paths: [{ points: turned(piece.points, piece.turn) }] }));
}

/** The ground that the polygons cover, as one valid shape. Null if there is none. */
export function dissolve(parts: readonly Part[], layout: Layout): Geometry | null {
  const valid = parts.flatMap((part) => {
    const mended = makeValid(fromParts([part], layout));
    const areas = !mended || isRefusal(mended) ? [] : mended.parts.filter(({ kind }) => kind === 'polygon');
    return areas.length > 0 ? fromParts(areas, layout) : [];
  });
  const whole = valid.length > 1 ? merge(valid) : valid.at(0);
  return !whole || isRefusal(whole) ? null : whole;
}

function cutRing(ring: readonly Position[], layout: Layout): Geometry | null {
  const world = withLayout(boxPolygon([-180, -91, 180, 91]), 'XY');
  const pieces = turnsOf(ring).flatMap((turn) => {
    const moved = dissolve([{ kind: 'polygon', paths: [{ points: turned(ring, turn) }] }], layout);
    const piece = moved && intersection(moved, [world]);
    return !piece || isRefusal(piece) ? [] : piece.parts;
  });
  return dissolve(pieces, layout);
}

/** A polygon's rings must be closed. Null if it has no area. */
export function cutPart(part: Part, layout: Layout): readonly Part[] | null {
  const home = bringHome(part);
  if (part.kind === 'point' || home.paths.every(({ points }) => String(turnsOf(points)) === '0')) return [home];
  if (part.kind === 'line') return cutLine(part.paths[0].points);
  const [shell, ...holes] = part.paths.map(({ points }) => cutRing(points, layout));
  const rest =
    shell &&
    difference(
      shell,
      holes.filter((hole) => hole !== null),
    );
  return !rest || isRefusal(rest) ? null : rest.parts;
}
