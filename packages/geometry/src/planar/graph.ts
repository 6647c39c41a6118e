import { type Refusal, refuse } from '@metes/refusals';
import type { Path, Position } from '../core/geometry.ts';
import { completedBy, fillMeasures, hasPendingMeasure } from '../core/measures.ts';
import { joinPaths, joinWithSteps, pathFromSegments, reversePath, withEnds } from '../core/path.ts';
import { distanceToSegment, pointOnSegment, type Segment } from '../core/segment.ts';
import { toleranceFor } from '../intersect/contact.ts';
import type { NodingFailure } from './noder.ts';
import { type NoderInput, nodePaths } from './noder.ts';
import { PlaceMap } from './place-map.ts';

/** How often the rings of two operands wind counter-clockwise around a point. */
export type Winding = readonly [first: number, second: number];

export interface Stroke extends NoderInput {
  /** The winding on its left less that on its right. A plain line has none. */
  readonly step?: Winding;
}

export interface Node {
  /** Z and M are those of the earliest stroke through here that has them. */
  position: Position;
  /** The single segments that start here, among which to look for coinciding ones. */
  readonly segments: Edge[];
}

/** A stretch between two nodes that meets nothing on the way. Strokes that coincide share one. */
export interface Edge {
  readonly from: Node;
  readonly to: Node;
  path: Path;
  readonly first: Segment;
  readonly last: Segment;
  /** The index of the earliest stroke along it, whose direction it has. */
  readonly source: number;
  /** Its place along that stroke. */
  readonly order: number;
  step: Winding;
}

export interface Leg {
  readonly edge: Edge;
  readonly forward: boolean;
}

export function tooTangled(): Refusal {
  return refuse('too_tangled');
}

/** The legs as one path. They must follow on from each other. */
export function pathAlong(legs: readonly Leg[]): Path {
  return joinPaths(legs.map(({ edge, forward }) => (forward ? edge.path : reversePath(edge.path))));
}

/** Finds an earlier edge that `edge` coincides with. Only single segments can, as all their ends are junctions. */
function coinciding(edge: Edge, tolerance: number): Leg | undefined {
  const { from, to, first } = edge;
  const isSame = ({ first: other }: Edge): boolean =>
    (!first.arc && !other.arc) || distanceToSegment(other, pointOnSegment(first, 0.5)) <= 4 * tolerance;
  const along = from.segments.find((other) => other.to === to && isSame(other));
  if (along) return { edge: along, forward: true };
  const against = to.segments.find((other) => other.to === from && isSame(other));
  return against && { edge: against, forward: false };
}

/** Gives the edges of one stroke the Z and M that it lacks, from the nodes that it shares with other strokes. */
function supplyMeasures(edges: readonly Edge[], fallback: Position): void {
  for (const edge of edges) edge.path = withEnds(edge.path, edge.from.position, edge.to.position);
  if (!edges.some((edge) => edge.path.points.some(hasPendingMeasure))) return;
  const { points } = fillMeasures(joinPaths(edges.map((edge) => edge.path)), fallback);
  let start = 0;
  for (const edge of edges) {
    const end = start + edge.path.points.length - 1;
    edge.from.position = completedBy(edge.from.position, points[start]);
    edge.to.position = completedBy(edge.to.position, points[end]);
    edge.path = withEnds({ ...edge.path, points: points.slice(start, end + 1) }, edge.from.position, edge.to.position);
    start = end;
  }
}

/**
 * The planar graph of `strokes`, as edges in the order of the strokes. Arcs, Z and M carry through. What is within
 * `slack` times the rounding tolerance counts as touching.
 */
export function buildGraph(strokes: readonly Stroke[], slack = 1): Edge[] | NodingFailure {
  if (strokes.length === 0) return [];
  const tolerance = slack * toleranceFor(strokes.map(({ path }) => path));
  const noded = nodePaths(strokes, tolerance);
  if (typeof noded === 'string') return noded;
  const nodes = new PlaceMap<Node>();
  const nodeAt = (position: Position): Node => {
    const node = nodes.get(position) ?? nodes.set(position, { position, segments: [] });
    node.position = completedBy(node.position, position);
    return node;
  };
  const edgesByStroke = noded.paths.map((segments, source) => {
    const edges: Edge[] = [];
    const step = strokes[source].step ?? [0, 0];
    let begin = 0;
    let first: Segment | undefined;
    for (const [i, last] of segments.entries()) {
      if ('points' in last) continue;
      first ??= last;
      if (i < segments.length - 1 && !noded.junctions.get(last.end)) continue;
      const path = joinWithSteps(
        segments.slice(begin, i + 1).map((item) => ('points' in item ? item : pathFromSegments([item]))),
      );
      edges.push({ from: nodeAt(first.start), to: nodeAt(last.end), path, first, last, source, order: i, step });
      begin = i + 1;
      first = undefined;
    }
    return edges;
  });
  for (const edges of edgesByStroke) supplyMeasures(edges, strokes[0].path.points[0]);

  return edgesByStroke.flat().filter((edge) => {
    if (edge.first !== edge.last) return true;
    const twin = coinciding(edge, tolerance);
    if (!twin) return edge.from.segments.push(edge) > 0;
    const sign = twin.forward ? 1 : -1;
    twin.edge.step = [twin.edge.step[0] + sign * edge.step[0], twin.edge.step[1] + sign * edge.step[1]];
    return false;
  });
}
