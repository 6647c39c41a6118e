import type { Part } from '../core/geometry.ts';
import { reversePath } from '../core/path.ts';
import { signedArea } from '../measure/measure.ts';
import { cycleArea, type Face, type HalfEdge, traceFaces } from './faces.ts';
import type { Winding } from './graph.ts';
import { type Edge, type Node, pathAlong, type Stroke } from './graph.ts';

export interface Sides {
  readonly left: Winding;
  readonly right: Winding;
}

/** The rings of valid polygons, so that `operand` winds once around their inside whichever way they run. */
export function ringStrokes(parts: readonly Part[], operand: 0 | 1): Stroke[] {
  return parts.flatMap(({ paths }) =>
    paths.map((path, ring): Stroke => {
      const sign = signedArea(path) > 0 === (ring === 0) ? 1 : -1;
      return { path, simple: true, step: operand === 0 ? [sign, 0] : [0, sign] };
    }),
  );
}

/** The winding on both sides of each edge. Both sides are the same object if they are the same face. */
export function windingsBeside(edges: readonly Edge[]): Map<Edge, Sides> {
  const [unbounded] = traceFaces(edges);
  const windings = new Map<Face | null, Winding>([[unbounded, [0, 0]]]);
  const sides = new Map<Edge, Sides>();
  for (const [face, here] of windings) {
    for (const { edge, forward, twin } of face?.cycles.flat() ?? []) {
      const sign = forward ? -1 : 1;
      const across = windings.get(twin.face) ?? [here[0] + sign * edge.step[0], here[1] + sign * edge.step[1]];
      windings.set(twin.face, across);
      if (forward) sides.set(edge, { left: here, right: across });
    }
  }
  return sides;
}

/** Whether the windings add up across every edge. They do not if a crossing was missed, or edges were misordered. */
export function addsUp(sides: Map<Edge, Sides>): boolean {
  for (const [{ step }, { left, right }] of sides) {
    if (left[0] - right[0] !== step[0] || left[1] - right[1] !== step[1]) return false;
  }
  return true;
}

/** A face that touches itself has one cycle, but a valid polygon has a separate ring for each loop of it. */
function loopsOf(cycle: readonly HalfEdge[]): HalfEdge[][] {
  const loops: HalfEdge[][] = [];
  const trail: HalfEdge[] = [];
  const visits = new Map<Node, number>();
  for (const half of cycle) {
    visits.set(half.origin, trail.length);
    trail.push(half);
    const start = visits.get(half.twin.origin);
    if (start === undefined) continue;
    const loop = trail.splice(start);
    for (const { origin } of loop) visits.delete(origin);
    loops.push(loop);
  }
  return loops;
}

/**
 * The polygons, with shells counter-clockwise, that cover where `isInside` holds. With `keepsCuts`, lines that run
 * through that area divide it.
 */
export function regions(sides: Map<Edge, Sides>, isInside: (winding: Winding) => boolean, keepsCuts = false): Part[] {
  const borders: Edge[] = [];
  for (const [edge, { left, right }] of sides) {
    if (isInside(left) !== isInside(right) || (keepsCuts && left !== right && isInside(left))) borders.push(edge);
  }
  return traceFaces(borders)
    .slice(1)
    .flatMap(({ cycles }): Part[] => {
      const [{ edge, forward }] = cycles[0];
      const winding = sides.get(edge)?.[forward ? 'left' : 'right'];
      if (!winding || !isInside(winding)) return [];
      const loops = cycles.flatMap(loopsOf).map((loop) => ({ loop, area: cycleArea(loop) }));
      const shell = loops.reduce((a, b) => (b.area > a.area ? b : a));
      const rings = [shell, ...loops.filter((item) => item !== shell)];
      return [{ kind: 'polygon', paths: rings.map(({ loop }) => pathAlong(loop)) }];
    });
}

/** Turns counter-clockwise `parts` to run as the shell of `like` does. */
export function orientedLike(parts: readonly Part[], like: Part): readonly Part[] {
  if (signedArea(like.paths[0]) >= 0) return parts;
  return parts.map(({ kind, paths }) => ({ kind, paths: paths.map(reversePath) }));
}
