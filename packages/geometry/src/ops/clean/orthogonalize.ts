import { type Refusal, refuse } from '@metes/refusals';
import { mapPaths } from '../../core/construct.ts';
import type { Geometry, Path, Position } from '../../core/geometry.ts';
import { pathOf } from '../../core/path.ts';
import { distance, isClosed, RADIANS_PER_DEGREE, withXY } from '../../core/position.ts';
import { type Segment, segmentLength, segmentsWithLength } from '../../core/segment.ts';
import { toleranceFor } from '../../intersect/contact.ts';
import { keepingValid } from '../common/guards.ts';

const QUARTER = Math.PI / 2;

interface Line {
  readonly through: Position;
  readonly heading: number;
}

function headingOf({ start, end }: Segment): number {
  return Math.atan2(end[1] - start[1], end[0] - start[0]);
}

function offSquare(angle: number): number {
  return angle - QUARTER * Math.round(angle / QUARTER);
}

/** The runs of segments that `joins` links. In a ring a run may pass the start. */
function runsOf(
  segments: readonly Segment[],
  isRing: boolean,
  joins: (a: Segment, b: Segment) => boolean,
): Segment[][] {
  const runs: Segment[][] = [];
  for (const [i, segment] of segments.entries()) {
    if (i > 0 && joins(segments[i - 1], segment)) runs[runs.length - 1].push(segment);
    else runs.push([segment]);
  }
  if (!isRing || runs.length < 2 || !joins(segments[segments.length - 1], segments[0])) return runs;
  return [runs[runs.length - 1].concat(runs[0]), ...runs.slice(1, -1)];
}

/** The line that each segment moves to. Segments joined by nearly square corners share their mean pair of axes. */
function squaredLines(segments: readonly Segment[], isRing: boolean, tolerance: number): Map<Segment, Line> {
  const headings = new Map<Segment, number>();
  const isSquare = (a: Segment, b: Segment): boolean =>
    !a.arc && !b.arc && Math.abs(offSquare(headingOf(b) - headingOf(a))) <= tolerance;
  for (const run of runsOf(segments, isRing, isSquare)) {
    const sum = (part: (angle: number) => number): number =>
      run.reduce((total, segment) => total + segmentLength(segment) * part(4 * headingOf(segment)), 0);
    const axis = Math.atan2(sum(Math.sin), sum(Math.cos)) / 4;
    const offAxis = (segment: Segment): number => offSquare(headingOf(segment) - axis);
    const near = run.filter((segment) => Math.abs(offAxis(segment)) <= tolerance);
    // A gentle curve is also a run of nearly straight corners, but most of it is far from any axis.
    if (run.length < 2 || near.length < 0.75 * run.length) continue;
    for (const segment of near) headings.set(segment, headingOf(segment) - offAxis(segment));
  }
  const lines = new Map<Segment, Line>();
  const inLine = (a: Segment, b: Segment): boolean =>
    Math.cos((headings.get(a) ?? Number.NaN) - (headings.get(b) ?? Number.NaN)) > 1 - 1e-12;
  for (const side of runsOf(segments, isRing, inLine)) {
    const heading = headings.get(side[0]);
    if (heading === undefined) continue;
    const origin = side[0].start;
    const length = side.reduce((total, segment) => total + segmentLength(segment), 0);
    const mean = (k: number): number =>
      origin[k] +
      side.reduce((total, s) => total + segmentLength(s) * (s.start[k] + s.end[k] - 2 * origin[k]), 0) / (2 * length);
    const line: Line = { through: [mean(0), mean(1)], heading };
    for (const segment of side) lines.set(segment, line);
  }
  return lines;
}

/** Where `line` meets `other`, or the foot of `vertex` on it if they run much the same way. */
function cornerOn({ through, heading }: Line, other: Line | undefined, vertex: Position): Position {
  const x = Math.cos(heading);
  const y = Math.sin(heading);
  const sine = other ? Math.sin(other.heading - heading) : 0;
  const t =
    other && Math.abs(sine) > 0.2
      ? ((other.through[0] - through[0]) * Math.sin(other.heading) -
          (other.through[1] - through[1]) * Math.cos(other.heading)) /
        sine
      : (vertex[0] - through[0]) * x + (vertex[1] - through[1]) * y;
  return withXY(vertex, through[0] + x * t, through[1] + y * t);
}

function squaredPath(path: Path, tolerance: number): Path {
  const segments = segmentsWithLength(path);
  const isRing = isClosed(path.points);
  const lines = squaredLines(segments, isRing, tolerance);
  if (lines.size === 0) return path;
  const rounding = toleranceFor([path]);
  const place = (vertex: Position, ...sides: (Segment | undefined)[]): Position => {
    const [line, other] = sides.flatMap((segment) => (segment && lines.get(segment)) ?? []);
    const corner = line ? cornerOn(line, other, vertex) : vertex;
    return distance(corner, vertex) <= rounding ? vertex : corner;
  };
  const points = [place(segments[0].start, isRing ? segments.at(-1) : undefined, segments[0])];
  const arcs: number[] = [];
  for (const [i, segment] of segments.entries()) {
    if (segment.arc) arcs.push(points.push(segment.arc.middle) - 1);
    points.push(place(segment.end, segment, segments[i + 1] ?? (isRing ? segments[0] : undefined)));
  }
  return points.every((p, i) => p === path.points[i]) ? path : pathOf(points, arcs);
}

/** Makes corners that are within `angleTolerance` degrees of square or straight exactly so. Other corners remain. */
export function orthogonalize(geometry: Geometry, angleTolerance = 15): Geometry | Refusal {
  if (!(angleTolerance >= 0 && angleTolerance <= 45)) return refuse('bad_argument.squareness');
  const result = mapPaths(geometry, (path) => squaredPath(path, angleTolerance * RADIANS_PER_DEGREE));
  return keepingValid(geometry, result, 'invalid_result.angle');
}
