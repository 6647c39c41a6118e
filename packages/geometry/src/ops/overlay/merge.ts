import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { fromParts, mapPaths } from '../../core/construct.ts';
import type { Geometry, Layout, Part } from '../../core/geometry.ts';
import { fillMeasures, withUnknownMeasures } from '../../core/measures.ts';
import { placeKey } from '../../core/position.ts';
import { widestLayout } from '../../core/vertices.ts';
import { buildGraph, type Edge, type Leg, type Node, pathAlong, tooTangled } from '../../planar/graph.ts';
import { repairedIn, unionOf } from '../common/dissolve.ts';

/** Joins edges wherever exactly two ends meet. Each line runs the way of its earliest edge. */
function joinedLines(edges: readonly Edge[]): Part[] {
  const leaving = new Map<Node, Leg[]>();
  for (const edge of edges) {
    for (const leg of [true, false].map((forward) => ({ edge, forward }))) {
      const node = leg.forward ? edge.from : edge.to;
      if (!leaving.get(node)?.push(leg)) leaving.set(node, [leg]);
    }
  }
  const unused = new Set(edges);
  const walkOn = (start: Node): Leg[] => {
    const legs: Leg[] = [];
    for (let star = leaving.get(start); star?.length === 2; ) {
      const leg = star.find(({ edge }) => unused.has(edge));
      if (!leg) break;
      unused.delete(leg.edge);
      legs.push(leg);
      star = leaving.get(leg.forward ? leg.edge.to : leg.edge.from);
    }
    return legs;
  };
  const lines: Part[] = [];
  for (const edge of unused) {
    unused.delete(edge);
    const after = walkOn(edge.to);
    const before = walkOn(edge.from).map((leg) => ({ edge: leg.edge, forward: !leg.forward }));
    lines.push({ kind: 'line', paths: [pathAlong([...before.reverse(), { edge, forward: true }, ...after])] });
  }
  return lines;
}

function united(geometries: readonly Geometry[], layout: Layout): readonly Part[] | Refusal {
  if (geometries[0].parts[0].kind === 'polygon') return unionOf(repairedIn(geometries, layout));
  const parts = geometries.flatMap((geometry) => withUnknownMeasures(geometry, layout).parts);
  if (parts[0].kind === 'point') {
    const seen = new Set<string>();
    return parts.filter(({ paths }) => seen.size < seen.add(placeKey(paths[0].points[0])).size);
  }
  const edges = buildGraph(parts.map(({ paths }) => ({ path: paths[0] })));
  return edges ? joinedLines(edges) : tooTangled();
}

/**
 * The union of geometries of one kind. Lines are cut where they meet, then joined wherever exactly two ends meet.
 * Where Z or M differ at one place, the earlier geometry's stand.
 */
export function merge(geometries: readonly Geometry[]): Geometry | Refusal {
  const filled = geometries.filter(({ parts }) => parts.length > 0);
  const layout = widestLayout(filled);
  const given = filled.flatMap(({ parts }) => parts);
  if (given.some(({ kind }) => kind !== given[0].kind)) return refuse('wrong_geometry_kind.merge');
  const parts = given.length ? united(filled, layout) : [];
  if (isRefusal(parts)) return parts;
  if (parts.length === 0) return refuse('nothing_left.merge');
  const like = filled[0].type === 'GEOMETRYCOLLECTION' ? undefined : filled[0].type;
  return mapPaths(fromParts(parts, layout, like), (path) => fillMeasures(path));
}
