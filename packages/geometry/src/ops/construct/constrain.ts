import { type Refusal, refuse } from '@metes/refusals';
import { boxOf } from '../../core/box.ts';
import type { Position } from '../../core/geometry.ts';
import { bearing, direction, distance, leastBy, RADIANS_PER_DEGREE, samePlace } from '../../core/position.ts';
import { nearestOnSegment } from '../../core/segment.ts';
import { type Circle, lineCircleCrossings, roundingTolerance } from '../../intersect/contact.ts';

const COMMON_ANGLE_DEGREES = 10;
const COMMON_ANGLE_PIXELS = 15;
/** The sine of the angle below which two locks count as parallel. */
const PARALLEL = 1e-12;

/** Lengths are in map units and angles in degrees, counter-clockwise from east. */
export interface Constraints {
  /** The cursor. */
  readonly point: Position;
  /** Captured positions, latest last. `dx`, `dy`, `distance` and the angles start from the latest. */
  readonly previous?: readonly Position[];
  readonly x?: number;
  readonly y?: number;
  readonly dx?: number;
  readonly dy?: number;
  readonly distance?: number;
  /** Locks a whole line, so also the opposite direction. */
  readonly angle?: number;
  /** Its nearest multiple locks while the cursor is within 10° and 15 pixels of it. */
  readonly commonAngle?: number;
  readonly unitsPerPixel?: number;
  /** Angles count from the last captured segment. */
  readonly relativeAngle?: boolean;
  /** A snapped segment. Its line is a second lock where there is only one. */
  readonly segment?: readonly [Position, Position];
}

interface Constrained {
  readonly point: Position;
  /** The multiple of `commonAngle` that caught the cursor. */
  readonly lockedAngle?: number;
}

interface Line {
  readonly through: Position;
  /** A unit vector. */
  readonly along: Position;
}

function at({ through, along }: Line, t: number): Position {
  return [through[0] + along[0] * t, through[1] + along[1] * t];
}

function offsetFrom({ through, along }: Line, p: Position): number {
  return along[0] * (p[1] - through[1]) - along[1] * (p[0] - through[0]);
}

function lineTowards(from: Position, to: Position): Line {
  const length = distance(from, to);
  return { through: from, along: length ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0] };
}

function footOn(line: Line, p: Position): Position {
  return at(line, (p[0] - line.through[0]) * line.along[0] + (p[1] - line.through[1]) * line.along[1]);
}

/** Candidates lie on the first line, which keeps a typed x or y exact. */
function candidates(cursor: Position, lines: readonly Line[], circle: Circle | null, tolerance: number): Position[] {
  const [first] = lines;
  if (!first) return [circle ? at(lineTowards(circle.center, cursor), circle.radius) : cursor];
  for (const other of lines) {
    const sine = first.along[0] * other.along[1] - first.along[1] * other.along[0];
    if (Math.abs(sine) <= PARALLEL) continue;
    const [x, y] = at(first, offsetFrom(other, first.through) / sine);
    return [[other.along[0] === 0 ? other.through[0] : x, other.along[1] === 0 ? other.through[1] : y]];
  }
  if (!circle) return [footOn(first, cursor)];
  // Solved around the centre, where the unit vector loses no digits to large coordinates.
  const offset = offsetFrom(first, circle.center);
  const foot: Position = [first.along[1] * offset, -first.along[0] * offset];
  const local = { center: [0, 0], radius: circle.radius } as const;
  const line = { through: footOn(first, circle.center), along: first.along };
  return lineCircleCrossings(foot, at({ ...first, through: foot }, 1), local, tolerance).map((p) =>
    at(line, p[0] * first.along[0] + p[1] * first.along[1]),
  );
}

function solve(cursor: Position, lines: readonly Line[], circle: Circle | null): Position | undefined {
  const given = [cursor, circle?.center ?? cursor, ...lines.map((line) => line.through)];
  const tolerance = Math.max(1e-12, roundingTolerance(boxOf(given)));
  const meetsAll = (p: Position): boolean => {
    const slack = 10 * Math.max(tolerance, roundingTolerance(boxOf([cursor, p])));
    if (circle && Math.abs(distance(circle.center, p) - circle.radius) > slack) return false;
    return lines.every((line) => Math.abs(offsetFrom(line, p)) <= slack);
  };
  return leastBy(candidates(cursor, lines, circle, tolerance).filter(meetsAll), (p) => distance(p, cursor));
}

function caughtAngle(input: Constraints, origin: Position, cursor: Position, base: number): number | undefined {
  const { commonAngle, unitsPerPixel = 1 } = input;
  if (!commonAngle || input.angle !== undefined || samePlace(origin, cursor)) return undefined;
  const turned = bearing(origin, cursor) - base;
  const angle = turned - 360 * Math.round(turned / 360);
  const nearest = Math.round(angle / commonAngle) * commonAngle;
  const away = Math.abs(angle - nearest);
  const pixels = (Math.sin(away * RADIANS_PER_DEGREE) * distance(origin, cursor)) / unitsPerPixel;
  return away <= COMMON_ANGLE_DEGREES && pixels < COMMON_ANGLE_PIXELS ? nearest + 0 : undefined;
}

/** The position nearest the cursor that meets every lock. A common angle gives way to locks that it cannot meet. */
export function constrain(input: Constraints): Constrained | Refusal {
  const { previous = [], segment, dx, dy, angle } = input;
  const before = previous.at(-2);
  const latest = previous.at(-1);
  if (!latest && [dx, dy, angle, input.distance].some((lock) => lock !== undefined)) {
    return refuse('no_previous_point');
  }
  const snapped = segment && nearestOnSegment({ start: segment[0], end: segment[1], arc: null, index: 0 }, input.point);
  const cursor: Position = [(snapped ?? input.point)[0], (snapped ?? input.point)[1]];
  const origin = latest ?? cursor;
  const base = input.relativeAngle && before ? bearing(before, origin) : 0;
  const ray = (degrees: number): Line => ({ through: origin, along: direction(base + degrees) });

  const locks: Line[] = [];
  const x = input.x ?? (dx === undefined ? undefined : origin[0] + dx);
  const y = input.y ?? (dy === undefined ? undefined : origin[1] + dy);
  if (x !== undefined) locks.push({ through: [x, cursor[1]], along: [0, 1] });
  if (y !== undefined) locks.push({ through: [cursor[0], y], along: [1, 0] });
  if (angle !== undefined) locks.push(ray(angle));
  const circle = input.distance === undefined ? null : { center: origin, radius: Math.abs(input.distance) };

  const meet = (lines: readonly Line[]): Position | undefined => {
    const usesSegment = segment && !samePlace(...segment) && lines.length + (circle ? 1 : 0) === 1;
    return solve(cursor, usesSegment ? [...lines, lineTowards(...segment)] : lines, circle);
  };
  const lockedAngle = caughtAngle(input, origin, cursor, base);
  const caught = lockedAngle !== undefined && meet([...locks, ray(lockedAngle)]);
  if (caught) return { point: caught, lockedAngle };
  const point = meet(locks);
  return point ? { point } : refuse('locks_conflict');
}
