import { type Refusal, refuse } from '@metes/refusals';
import { arcThrough } from '../../core/arc.ts';
import type { Geometry, Position } from '../../core/geometry.ts';
import { distance, interpolate, leastBy, samePlace, withXY } from '../../core/position.ts';
import type { Circle } from '../../intersect/contact.ts';

/** Two positions on an infinite line. */
export type Tangent = readonly [Position, Position];

type CircleInput =
  | { readonly method: '2points' | '3points' | 'centerPoint'; readonly points: readonly Position[] }
  /** `near` chooses between the two circles that there are when two tangents are parallel. */
  | { readonly method: '3tangents'; readonly tangents: readonly Tangent[]; readonly near?: Position }
  | {
      readonly method: '2tangentsRadius';
      readonly tangents: readonly Tangent[];
      readonly radius: number;
      readonly near: Position;
    };

/** `a x + b y = c`. */
type Equation = readonly [a: number, b: number, c: number];

const PARALLEL = 1e-10;
const SIGNS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
] as const;

/** With a unit normal, so `a x + b y - c` is a signed distance. x and y count from `origin`, to keep small digits. */
function equation([from, to]: Tangent, origin: Position): Equation {
  const length = distance(from, to);
  const a = (from[1] - to[1]) / length;
  const b = (to[0] - from[0]) / length;
  return [a, b, a * (from[0] - origin[0]) + b * (from[1] - origin[1])];
}

function meet(p: Equation, q: Equation): Position | null {
  const determinant = p[0] * q[1] - p[1] * q[0];
  if (!(Math.abs(determinant) > PARALLEL)) return null;
  return [(p[2] * q[1] - p[1] * q[2]) / determinant, (p[0] * q[2] - p[2] * q[0]) / determinant];
}

function tangentCircle(input: Extract<CircleInput, { tangents: unknown }>): Circle | undefined {
  const { tangents, near } = input;
  if (tangents.length !== (input.method === '3tangents' ? 3 : 2)) return undefined;
  const [origin] = tangents[0];
  const [p, q, r] = tangents.map((tangent) => equation(tangent, origin));
  const bisector = (e: Equation, sign: number): Equation => [
    p[0] - sign * e[0],
    p[1] - sign * e[1],
    p[2] - sign * e[2],
  ];
  const circles = SIGNS.flatMap(([s, t]): Circle[] => {
    const given = input.method === '2tangentsRadius' ? input.radius : undefined;
    const center =
      given === undefined
        ? meet(bisector(q, s), bisector(r, t))
        : meet([p[0], p[1], p[2] + s * given], [q[0], q[1], q[2] + t * given]);
    if (!center) return [];
    const radius = given ?? Math.abs(p[0] * center[0] + p[1] * center[1] - p[2]);
    const isPoint = given === undefined && radius <= PARALLEL * distance(...tangents[0]);
    return isPoint ? [] : [{ center: [origin[0] + center[0], origin[1] + center[1]], radius }];
  });
  // A triangle has four tangent circles, of which the inscribed one is the smallest.
  if (input.method === '3tangents' && circles.length === 4) return leastBy(circles, ({ radius }) => radius);
  return near && leastBy(circles, ({ center }) => distance(center, near));
}

function pointCircle({ method, points }: Extract<CircleInput, { points: unknown }>): Circle | undefined {
  if (points.length !== (method === '3points' ? 3 : 2)) return undefined;
  const [a, b, c] = points;
  if (method === 'centerPoint') return { center: [a[0], a[1]], radius: distance(a, b) };
  if (method === '2points') return { center: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], radius: distance(a, b) / 2 };
  const arc = samePlace(a, c) ? null : arcThrough(a, b, c);
  return arc ? { center: arc.center, radius: arc.radius } : undefined;
}

export function circle(input: CircleInput): Circle | Refusal {
  const result = 'points' in input ? pointCircle(input) : tangentCircle(input);
  return result && result.radius > 0 ? result : refuse(`no_circle.${input.method}`);
}

/** Of the four arcs of that radius (short or long, left or right), the one whose midpoint is nearest `near`. */
export function arcByRadius(start: Position, end: Position, radius: number, near: Position): Geometry | Refusal {
  const half = distance(start, end) / 2;
  if (half === 0) return refuse('no_arc.same_ends');
  if (!(radius >= half * (1 - 1e-12))) return refuse('no_arc.radius', { half });
  const long = radius + Math.sqrt(Math.max(0, (radius - half) * (radius + half)));
  const short = (half * half) / long;
  const [from, to] = start.length === end.length ? [start, end] : [start, end].map(([x, y]): Position => [x, y]);
  const foot = interpolate(from, to, 0.5);
  const nx = (start[1] - end[1]) / (2 * half);
  const ny = (end[0] - start[0]) / (2 * half);
  const middles = [short, -short, long, -long].map((rise) => withXY(foot, foot[0] + nx * rise, foot[1] + ny * rise));
  const middle = leastBy(middles, (p) => distance(p, near)) ?? middles[0];
  return {
    type: 'CIRCULARSTRING',
    layout: (['XY', 'XYZ', 'XYZM'] as const)[from.length - 2],
    parts: [{ kind: 'line', paths: [{ points: [from, middle, to], arcs: [1] }] }],
  };
}
