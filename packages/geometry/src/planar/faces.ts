import { boxAround } from '../core/box.ts';
import type { Position } from '../core/geometry.ts';
import { leastBy } from '../core/position.ts';
import { indexBoxes } from '../core/segment-index.ts';
import { pathBox, signedArea } from '../measure/measure.ts';
import { type Edge, type Leg, type Node, pathAlong } from './graph.ts';
import { ringLocator } from './ring-locator.ts';
import { sortCounterClockwise } from './star.ts';

/** One side of an edge. It runs with its face on the left. */
export class HalfEdge implements Leg {
  readonly edge: Edge;
  readonly forward: boolean;
  readonly origin: Node;
  readonly twin: HalfEdge;
  next: HalfEdge = this;
  face: Face | null = null;

  constructor(edge: Edge, twin?: HalfEdge) {
    this.edge = edge;
    this.forward = !twin;
    this.origin = twin ? edge.to : edge.from;
    this.twin = twin ?? new HalfEdge(edge, this);
  }
}

export interface Face {
  /** Its outline, then the outlines of whatever lies within it. The unbounded face has only the latter. */
  readonly cycles: HalfEdge[][];
}

export function cycleArea(cycle: readonly HalfEdge[]): number {
  const [x, y] = cycle[0].origin.position;
  let sum = 0;
  for (const { edge, forward } of cycle) {
    const a = edge.from.position;
    const b = edge.to.position;
    const area = signedArea(edge.path) + ((a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y)) / 2;
    sum += forward ? area : -area;
  }
  return sum;
}

function linkHalfEdges(edges: readonly Edge[]): HalfEdge[] {
  const halves = edges.map((edge) => new HalfEdge(edge)).flatMap((half) => [half, half.twin]);
  const stars = new Map<Node, HalfEdge[]>();
  for (const half of halves) if (!stars.get(half.origin)?.push(half)) stars.set(half.origin, [half]);
  for (const [node, star] of stars) {
    const sorted = star.length > 2 ? sortCounterClockwise(node.position, star) : star;
    for (const [i, half] of sorted.entries()) half.twin.next = sorted[(i || sorted.length) - 1];
  }
  return halves;
}

/** Gives each cycle of the connected piece around `start` a face of its own. */
function traceComponent(start: HalfEdge): Face[] {
  const faces: Face[] = [];
  const waiting = [start];
  for (let first = waiting.pop(); first; first = waiting.pop()) {
    if (first.face) continue;
    const face: Face = { cycles: [[]] };
    for (let half = first; !half.face; half = half.next) {
      half.face = face;
      face.cycles[0].push(half);
      waiting.push(half.twin);
    }
    faces.push(face);
  }
  return faces;
}

/** The faces into which `edges` divide the plane. The first is the unbounded one. */
export function traceFaces(edges: readonly Edge[]): Face[] {
  const bounded: { face: Face; area: number; contains?: (position: Position) => boolean }[] = [];
  const outlines: HalfEdge[][] = [];
  for (const half of linkHalfEdges(edges)) {
    const measured = traceComponent(half).map((face) => ({ face, area: cycleArea(face.cycles[0]) }));
    const outer = leastBy(measured, ({ area }) => area);
    if (outer) outlines.push(outer.face.cycles[0]);
    for (const item of measured) if (item !== outer) bounded.push(item);
  }
  const unbounded: Face = { cycles: [] };
  const search = indexBoxes(outlines.length > 1 ? bounded : [], ({ face }) => pathBox(pathAlong(face.cycles[0])));
  for (const outline of outlines) {
    const { position } = outline[0].origin;
    const around = search(boxAround(position, 0))
      .sort((a, b) => a.area - b.area)
      .find((item) => {
        item.contains ??= ringLocator(pathAlong(item.face.cycles[0]));
        return item.contains(position);
      });
    const face = around?.face ?? unbounded;
    face.cycles.push(outline);
    for (const half of outline) half.face = face;
  }
  return [unbounded, ...bounded.map(({ face }) => face)];
}
