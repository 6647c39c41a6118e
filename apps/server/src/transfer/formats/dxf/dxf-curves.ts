import type { Path, Position } from '@metes/geometry';
import { positionOf } from '../../infer/dataset.ts';
import { damaged } from '../../io/input.ts';
import type { Warnings } from '../../io/warnings.ts';
import { curveThrough } from './dxf-fit-curve.ts';
import type { DxfRecord } from './dxf-records.ts';

const TURN = 2 * Math.PI;
const ELLIPSE_STEP = TURN / 360;
const SPLINE_STEPS = 8;
const MAX_DEGREE = 11;

/** The point whose x has this code. Its y and z have the codes 10 and 20 higher. */
export function pointAt(record: DxfRecord, code = 10, z = 0): Position {
  return positionOf('XYZ', record.number(code), record.number(code + 10), record.number(code + 20, z));
}

/** A vertex's bulge is the tangent of a quarter of the angle of the arc that starts there. */
export function bulgedPath(vertices: readonly DxfRecord[], isClosed: boolean, z?: number): Path {
  const corners = vertices.map(
    (vertex): Position =>
      z === undefined ? pointAt(vertex) : [...(pointAt(vertex).slice(0, 2) as [number, number]), z],
  );
  const first = corners[0];
  const last = corners[corners.length - 1];
  if (isClosed && first?.some((value, axis) => value !== last[axis])) corners.push(first);
  const points: Position[] = [];
  const arcs: number[] = [];
  for (const [at, start] of corners.entries()) {
    points.push(start);
    const end = corners[at + 1];
    const bulge = vertices[at]?.number(42);
    if (!end || !bulge || (end[0] === start[0] && end[1] === start[1])) continue;
    const dx = end[0] - start[0];
    const dy = end[1] - start[1];
    arcs.push(points.length);
    points.push(positionOf('XYZ', start[0] + (dx + bulge * dy) / 2, start[1] + (dy - bulge * dx) / 2, start[2]));
  }
  return arcs.length > 0 ? { points, arcs } : { points };
}

export function cross([a, b, c]: readonly number[], [d, e, f]: readonly number[]): number[] {
  return [b * f - c * e, c * d - a * f, a * e - b * d];
}

function sweepBetween(from: number, to: number): number {
  const sweep = (((to - from) % TURN) + TURN) % TURN;
  return sweep < 1e-9 || sweep > TURN - 1e-9 ? TURN : sweep;
}

/** The ellipse that two half-axes span, at evenly spaced angles. A whole one ends exactly where it starts. */
function along(
  center: Position,
  major: readonly number[],
  minor: readonly number[],
  from: number,
  sweep: number,
  steps: number,
): Position[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angle = from + (sweep === TURN && step === steps ? 0 : (sweep * step) / steps);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
    const [x, y, z] = center.map((value, axis) => value + major[axis] * cos + minor[axis] * sin);
    return positionOf('XYZ', x, y, z);
  });
}

/** Counter-clockwise between angles in radians, or clockwise and with the angles counted that way if `sense` is -1. */
export function arcPath(center: Position, radius: number, from: number, to: number, sense = 1): Path {
  const sweep = sweepBetween(from, to);
  const points = along(center, [radius, 0, 0], [0, radius * sense, 0], from, sweep, sweep === TURN ? 4 : 2);
  return { points, arcs: sweep === TURN ? [1, 3] : [1] };
}

/** Between two parameters, counter-clockwise around `normal`, which has the length 1. */
export function ellipsePath(record: DxfRecord, from: number, to: number, normal: readonly number[], z = 0): Path {
  const major = pointAt(record, 11);
  const sweep = sweepBetween(from, to);
  const minor = cross(normal, major).map((value) => value * record.number(40));
  return { points: along(pointAt(record, 10, z), major, minor, from, sweep, Math.ceil(sweep / ELLIPSE_STEP) || 1) };
}

function fittedPath(record: DxfRecord, z: number, warnings: Warnings): Path {
  warnings.add(
    'curve_guessed',
    `The spline at line ${record.line} has only fit points. The curve through them may differ a little from the drawing's.`,
    { field: 'fit points' },
  );
  const fits = record.split(11).map((each) => pointAt(each, 11, z));
  const ends = { isClosed: Boolean(record.number(70) & 1), start: pointAt(record, 12), end: pointAt(record, 13) };
  return { points: curveThrough(fits, ends) };
}

/** Evenly spaced, and such that the curve runs from its first control point to its last. */
function evenKnots(controls: number, degree: number): number[] {
  return Array.from({ length: controls + degree + 1 }, (_, at) => Math.min(Math.max(at, degree), controls) - degree);
}

/** By de Boor's algorithm. */
export function splinePath(
  record: DxfRecord,
  degree: number,
  weights: readonly number[],
  warnings: Warnings,
  z = 0,
): Path {
  const controls = record
    .split(10)
    .map((each, at) => [...pointAt(each, 10, z), 1].map((value) => value * (weights[at] ?? 1)));
  if (controls.length === 0) return fittedPath(record, z, warnings);
  const given = record.numbers(40);
  const isSound = degree >= 1 && degree <= MAX_DEGREE && Number.isInteger(degree) && controls.length > degree;
  if (!isSound || (given.length > 0 && given.length !== controls.length + degree + 1)) {
    throw damaged(`The spline at line ${record.line} of the DXF file is damaged.`);
  }
  if (given.length === 0)
    warnings.add('curve_guessed', `The spline at line ${record.line} has no knots, and is drawn with even ones.`, {
      field: 'knots',
    });
  const knots = given.length > 0 ? given : evenKnots(controls.length, degree);
  const points: Position[] = [];
  for (let span = degree; span < controls.length; span++) {
    for (let step = points.length > 0 ? 1 : 0; step <= SPLINE_STEPS && knots[span] < knots[span + 1]; step++) {
      const t = knots[span] + ((knots[span + 1] - knots[span]) * step) / SPLINE_STEPS;
      const blend = controls.slice(span - degree, span + 1);
      for (let level = 1; level <= degree; level++) {
        for (let at = degree; at >= level; at--) {
          const low = knots[span - degree + at];
          const share = (t - low) / (knots[span + 1 + at - level] - low);
          blend[at] = blend[at].map((value, axis) => (1 - share) * blend[at - 1][axis] + share * value);
        }
      }
      const [x, y, height, weight] = blend[degree];
      points.push(positionOf('XYZ', x / weight, y / weight, height / weight));
    }
  }
  return { points };
}
