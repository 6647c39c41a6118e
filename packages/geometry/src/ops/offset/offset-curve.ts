import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { fromParts } from '../../core/construct.ts';
import type { Geometry, Part, Path } from '../../core/geometry.ts';
import { joinPaths, reversePath } from '../../core/path.ts';
import { isClosed } from '../../core/position.ts';
import { signedArea } from '../../measure/measure.ts';
import type { Edge, Node } from '../../planar/graph.ts';
import { isValid } from '../../validity/validity.ts';
import { dissolve } from '../common/dissolve.ts';
import { fromSides } from '../common/fill.ts';
import { partsOfKind } from '../common/guards.ts';
import { grownPolygons, type OffsetOptions, offsetStyle, SWEPT_ON_RIGHT } from './grow.ts';
import { fan, type OffsetStyle, rawOffset, withDirectedCircles } from './raw-offset.ts';

/** Joins the edges that follow on from each other. A bevel can put them out of order. */
function chains(edges: readonly Edge[]): Path[] {
  const leaving = new Map<Node, Edge[]>();
  for (const edge of edges) if (!leaving.get(edge.from)?.push(edge)) leaving.set(edge.from, [edge]);
  const ends = new Set(edges.map((edge) => edge.to));
  const result: Path[] = [];
  for (const { from } of [...edges.filter((edge) => !ends.has(edge.from)), ...edges]) {
    const chain: Path[] = [];
    for (let edge = leaving.get(from)?.shift(); edge; edge = leaving.get(edge.to)?.shift()) chain.push(edge.path);
    if (chain.length > 0) result.push(joinPaths(chain));
  }
  return result;
}

/** The stretches of the raw parallel that lie on the outline of the line's buffer. */
function leftParallels(path: Path, width: number, style: OffsetStyle): Path[] | Refusal {
  const left = rawOffset(path, width, false, style);
  const right = rawOffset(reversePath(path), width, false, { ...style, join: 'round' });
  if (!left || !right) return [];
  const start = path.points[0];
  const end = path.points[path.points.length - 1];
  const rest = joinPaths([
    {
      points: [...left.path.points.slice(-1), ...fan(end, left.endNormal, width, Math.PI, style), right.path.points[0]],
    },
    right.path,
    { points: [start, ...fan(start, right.endNormal, width, Math.PI, style), left.path.points[0]] },
  ]);
  const outlines = [left.path, rest].map((outline) => ({ path: outline, step: SWEPT_ON_RIGHT }));
  const sides = fromSides(outlines, (found) => found);
  if (isRefusal(sides)) return sides;
  const outer = [...sides].filter(([edge, beside]) => edge.source === 0 && beside.left[0] <= 0 && beside.right[0] > 0);
  const stretches = chains(outer.map(([edge]) => edge).sort((a, b) => a.order - b.order));
  // A bay with a narrow mouth leaves a loop of its own, which is no part of the parallel.
  const open = stretches.filter(({ points }) => !isClosed(points));
  return open.length ? open : stretches;
}

function parallels(given: Path, distance: number, style: OffsetStyle): Path[] | Refusal {
  const path = withDirectedCircles(given);
  const ring: Part = { kind: 'polygon', paths: [path] };
  if (isClosed(path.points) && isValid(fromParts([ring], 'XY'))) {
    const grown = grownPolygons([ring], signedArea(path) > 0 ? -distance : distance, style);
    return isRefusal(grown) ? grown : grown.flatMap((part) => part.paths);
  }
  if (distance > 0) return leftParallels(path, distance, style);
  const mirrored = leftParallels(reversePath(path), -distance, style);
  return isRefusal(mirrored) ? mirrored : mirrored.map(reversePath).reverse();
}

/**
 * The parallel of each line, to the left for a positive `distance`, without inner loops. Polygons grow by a positive
 * distance and shrink by a negative one. Arcs give concentric arcs, and Z and M come from the vertex alongside.
 */
export function offsetCurve(geometry: Geometry, distance: number, options: OffsetOptions = {}): Geometry | Refusal {
  const style = offsetStyle(distance, options);
  if (isRefusal(style)) return style;
  if (partsOfKind(geometry, 'point').length > 0) return refuse('wrong_geometry_kind.offset');
  if (distance === 0) return geometry;
  const polygons = dissolve(partsOfKind(geometry, 'polygon'));
  const grown = isRefusal(polygons) ? polygons : grownPolygons(polygons, distance, style);
  if (isRefusal(grown)) return grown;
  const parts = [...grown];
  for (const line of partsOfKind(geometry, 'line')) {
    const paths = parallels(line.paths[0], distance, style);
    if (isRefusal(paths)) return paths;
    for (const path of paths) parts.push({ kind: 'line', paths: [path] });
  }
  if (parts.length === 0) return refuse('nothing_left.offset');
  return fromParts(parts, geometry.layout, geometry.type);
}
