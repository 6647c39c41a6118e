import type { Stores } from '@metes/editor';
import { type OutlineEdge, type Overlay, type ShapeRole, searchReach, shapeOverlay } from '@metes/editor';
import {
  boxAround,
  containsPoint,
  distance,
  fromParts,
  leastBy,
  nearestOnSegment,
  type Position,
  pathFromSegments,
  segmentize,
  segmentLength,
} from '@metes/geometry';
import type { Layer } from '@metes/model';

export function edgeReach(editor: Stores<'project' | 'settings'>): number {
  return Math.max(searchReach(editor), editor.project.pixels(6));
}

/** The nearest edge within the search radius. Of a shared one it takes that of a selected feature, or of the polygon under the pointer. */
export function edgeAt(
  editor: Stores<'outlines' | 'project' | 'selection' | 'settings'>,
  layers: readonly Layer[],
  place: Position,
): OutlineEdge | null {
  const reach = edgeReach(editor);
  const visible = layers.filter(({ id }) => !editor.project.hiddenLayerIds.value.has(id));
  const ranked = editor.outlines.edgesIn(visible, boxAround(place, reach)).flatMap((edge) => {
    const { layer, feature, map } = edge.outline;
    const away = distance(nearestOnSegment(edge.map, place), place);
    if (away > reach || segmentLength(edge.map) === 0) return [];
    const favour = editor.selection.has(layer.id, feature.id) ? 2 : Number(containsPoint(map, place));
    return [{ edge, cost: away - editor.project.pixels(favour / 100) }];
  });
  return leastBy(ranked, ({ cost }) => cost)?.edge ?? null;
}

export function edgeOverlay(role: ShapeRole, edge: OutlineEdge | null): Overlay[] {
  const paths = edge && [pathFromSegments([edge.map])];
  return shapeOverlay(role, edge && paths && segmentize(fromParts([{ kind: 'line', paths }], edge.outline.map.layout)));
}
