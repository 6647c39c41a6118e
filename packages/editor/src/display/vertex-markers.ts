import { boxContains, distance, type Geometry, type Position } from '@metes/geometry';
import { isHiddenByStyle } from '@metes/model';
import type { Stores } from '../editor.ts';
import { outlineOf } from '../features/outline.ts';
import { markerOverlay, type Overlay } from '../overlay.ts';

/** More would hide the map. */
const MOST_MARKERS = 4000;

/** The vertices that are in view and stand clear of a neighbour. None at all if they are too many. */
export function visibleVertices(
  { project, settings }: Stores<'project' | 'settings'>,
  mapGeometries: Iterable<Geometry>,
): Position[] {
  const { box } = project.viewport.value;
  const clearance = project.pixels(settings.digitizing.value.markerPixels * 1.5);
  const found: Position[] = [];
  for (const { parts } of mapGeometries) {
    for (const { kind, paths } of parts) {
      for (const { points } of paths) {
        const count = kind === 'polygon' ? points.length - 1 : points.length;
        for (let i = 0; i < count; i++) {
          const p = points[i];
          if (!boxContains(box, p)) continue;
          const before = points[i > 0 ? i - 1 : kind === 'polygon' ? count - 1 : i];
          const after = points[i + 1] ?? p;
          if (kind === 'point' || distance(before, p) >= clearance || distance(p, after) >= clearance) found.push(p);
        }
        if (found.length > MOST_MARKERS) return [];
      }
    }
  }
  return found;
}

function* markedGeometries(editor: Stores<'features' | 'project' | 'selection' | 'settings'>): Generator<Geometry> {
  const { project, features, selection, settings } = editor;
  for (const layer of project.visibleLayers.value.filter(({ id }) => project.isEditing(id))) {
    const marked = settings.digitizing.value.markersOnlyOnSelected
      ? selection.features(layer.id)
      : features.of(layer.id).inMapBox(project.viewport.value.box);
    for (const feature of marked) {
      const outline = !isHiddenByStyle(layer.style, feature.properties) && outlineOf(editor, layer, feature);
      // A point's own symbol marks it already.
      if (outline && outline.map.parts[0]?.kind !== 'point') yield outline.map;
    }
  }
}

/** On the layers that are being edited. */
export function editingMarkers(editor: Stores<'features' | 'project' | 'selection' | 'settings'>): Overlay[] {
  if (editor.settings.digitizing.value.markerStyle === 'none') return [];
  return markerOverlay('vertex', visibleVertices(editor, markedGeometries(editor)));
}
