import type { Position } from './geometry.ts';
import { comparePlaces, interpolate, samePlace, side, withXY } from './position.ts';

const TURN = 2 * Math.PI;
/** Below this sine of the bend, the centre is too far away for doubles to place it. */
const FLAT = 1e-11;

export interface Arc {
  readonly start: Position;
  readonly middle: Position;
  readonly end: Position;
  readonly center: Position;
  readonly radius: number;
  /** From the centre to `start`. Working from `start` keeps flat arcs precise, as their centre is far away. */
  readonly spoke: Position;
  /** Radians from `start` to `end`, positive counter-clockwise. */
  readonly sweep: number;
  /** The fraction of the sweep at which `middle` lies. */
  readonly middleAt: number;
}

/** Radians from `start` to `p` about the centre, in [0, 2π), turning the way of `direction`. */
function turnTo(start: Position, spoke: Position, direction: number, p: Position): number {
  const dx = p[0] - start[0];
  const dy = p[1] - start[1];
  const [ux, uy] = spoke;
  const angle = direction * Math.atan2(ux * dy - uy * dx, ux * (ux + dx) + uy * (uy + dy));
  return angle < 0 ? angle + TURN : angle;
}

/** `null` if the three are in line. Equal ends make a full circle, counter-clockwise, with `middle` opposite. */
export function arcThrough(start: Position, middle: Position, end: Position): Arc | null {
  const bx = middle[0] - start[0];
  const by = middle[1] - start[1];
  const cx = end[0] - start[0];
  const cy = end[1] - start[1];
  const b2 = bx * bx + by * by;
  const c2 = cx * cx + cy * cy;
  const full = samePlace(start, end);
  const cross = side(start, middle, end);
  if (b2 === 0 || (!full && !(Math.abs(cross) > FLAT * Math.sqrt(b2 * c2)))) return null;
  const spoke: Position = full
    ? [-bx / 2, -by / 2]
    : [(by * c2 - cy * b2) / (2 * cross), (cx * b2 - bx * c2) / (2 * cross)];
  const direction = cross < 0 ? -1 : 1;
  const turn = full ? TURN : turnTo(start, spoke, direction, end) || TURN;
  return {
    start,
    middle,
    end,
    center: [start[0] - spoke[0], start[1] - spoke[1]],
    radius: Math.hypot(spoke[0], spoke[1]),
    spoke,
    sweep: direction * turn,
    middleAt: Math.min(1, turnTo(start, spoke, direction, middle) / turn),
  };
}

/** The fraction of the sweep at which the ray from the centre through `p` lies. Over 1 if it misses the arc. */
export function fractionOnArc(arc: Arc, p: Position): number {
  return turnTo(arc.start, arc.spoke, Math.sign(arc.sweep), p) / Math.abs(arc.sweep);
}

/** Z and M run evenly from `start` to `middle`, and from there to `end`. */
export function pointOnArc(arc: Arc, t: number): Position {
  if (t <= 0) return arc.start;
  if (t >= 1) return arc.end;
  const sine = Math.sin(arc.sweep * t);
  const versine = 2 * Math.sin((arc.sweep * t) / 2) ** 2;
  const [ux, uy] = arc.spoke;
  const x = arc.start[0] - (ux * versine + uy * sine);
  const y = arc.start[1] - (uy * versine - ux * sine);
  if (arc.start.length === 2) return [x, y];
  const measures =
    t < arc.middleAt
      ? interpolate(arc.start, arc.middle, t / arc.middleAt)
      : interpolate(arc.middle, arc.end, (t - arc.middleAt) / (1 - arc.middleAt));
  return withXY(measures, x, y);
}

/** The points of the arc that lie furthest east, north, west and south on its circle. */
export function arcExtremes(arc: Arc): Position[] {
  const { center, radius } = arc;
  const candidates: Position[] = [
    [center[0] + radius, center[1]],
    [center[0], center[1] + radius],
    [center[0] - radius, center[1]],
    [center[0], center[1] - radius],
  ];
  return candidates.filter((p) => fractionOnArc(arc, p) <= 1);
}

/**
 * Chord vertices from `start` to `end`, the three given ones among them. They do not depend on the direction, so
 * neighbours that share an arc still share every vertex.
 */
export function arcChords(start: Position, middle: Position, end: Position, maxRadians: number): Position[] {
  if (comparePlaces(start, end) > 0) return arcChords(end, middle, start, maxRadians).reverse();
  const arc = arcThrough(start, middle, end);
  if (!arc) return [start, middle, end];
  const points = [start];
  const addStretch = (from: number, to: number, last: Position): void => {
    const steps = Math.ceil((Math.abs(arc.sweep) * (to - from)) / maxRadians - 1e-9);
    for (let i = 1; i < steps; i++) points.push(pointOnArc(arc, from + ((to - from) * i) / steps));
    points.push(last);
  };
  addStretch(0, arc.middleAt, middle);
  addStretch(arc.middleAt, 1, end);
  return points;
}
