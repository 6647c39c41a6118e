import type { Stores } from '@metes/editor';
import { type Outline, type OutlineEdge, type OutlineVertex, searchReach } from '@metes/editor';
import {
  boxAround,
  distance,
  isClosed,
  nearestOnSegment,
  type Position,
  pointOnSegment,
  samePlace,
  segmentLength,
  vertexAddress,
} from '@metes/geometry';
import type { VertexScope } from './vertex-scope.ts';
import type { VertexSelection } from './vertex-selection.ts';

/** What a click takes. `map` is where it is drawn. */
export type Handle = { readonly outline: Outline; readonly map: Position } & (
  | { readonly kind: 'vertex' | 'extension'; readonly index: number }
  | { readonly kind: 'edge' | 'midpoint'; readonly edge: OutlineEdge }
);

/** How far beyond the end of a line its virtual vertex stands. */
const EXTENSION_PIXELS = 18;
/** A shorter segment has no room for a virtual vertex between its real ones. */
const SHORTEST_SPLIT_PIXELS = 30;

export function extensionOf({ project }: Stores<'project'>, { outline, index, map }: OutlineVertex): Handle[] {
  const at = vertexAddress(outline.map, index);
  const part = at && outline.map.parts[at.part];
  if (!at || part?.kind !== 'line') return [];
  const { points } = part.paths[0];
  if (isClosed(points) || (at.offset > 0 && at.offset < points.length - 1)) return [];
  const isElsewhere = (p: Position): boolean => !samePlace(p, map);
  const inner = at.offset === 0 ? points.find(isElsewhere) : points.findLast(isElsewhere);
  if (!inner) return [];
  const stretch = project.pixels(EXTENSION_PIXELS) / distance(inner, map);
  return [
    {
      kind: 'extension',
      outline,
      index,
      map: [map[0] + (map[0] - inner[0]) * stretch, map[1] + (map[1] - inner[1]) * stretch],
    },
  ];
}

/** An arc has a real vertex in its middle. */
export function midpointOf({ project }: Stores<'project'>, edge: OutlineEdge): Handle[] {
  if (edge.map.arc || segmentLength(edge.map) < project.pixels(SHORTEST_SPLIT_PIXELS)) return [];
  return [{ kind: 'midpoint', outline: edge.outline, edge, map: pointOnSegment(edge.map, 0.5) }];
}

/** Real and virtual vertices go before segments. */
export function handleAt(
  editor: Stores<'project' | 'settings'>,
  scope: VertexScope,
  selection: VertexSelection,
  position: Position,
): Handle | null {
  const reach = searchReach(editor);
  const isSelected = (handle: Handle): boolean =>
    selection.has(handle.outline, 'index' in handle ? handle.index : handle.edge.map.index);
  const rank = (handle: Handle): number => (isSelected(handle) ? 8 : 0) + scope.preference(handle.outline, position);
  const best = (handles: readonly Handle[]): Handle | null => {
    const least = handles.reduce((sum, { map }) => Math.min(sum, distance(map, position)), reach);
    const nearest = handles.filter(({ map }) => distance(map, position) <= least + editor.project.pixels(1e-4));
    return nearest.reduce<Handle | null>(
      (a, b) => (!a || (a.outline.feature !== b.outline.feature && rank(b) > rank(a)) ? b : a),
      null,
    );
  };
  const vertices = scope.verticesIn(boxAround(position, reach + editor.project.pixels(EXTENSION_PIXELS)));
  const edges = scope.edgesIn(boxAround(position, reach));
  return (
    best([
      ...vertices.map((vertex): Handle => ({ kind: 'vertex', ...vertex })),
      ...edges.flatMap((edge) => midpointOf(editor, edge)),
      ...vertices.flatMap((vertex) => extensionOf(editor, vertex)),
    ]) ??
    best(
      edges.map((edge) => ({ kind: 'edge', outline: edge.outline, edge, map: nearestOnSegment(edge.map, position) })),
    )
  );
}
