import type { Stores } from '@metes/editor';
import { type Overlay, withAreas } from '@metes/editor';
import { settleEdit } from '@metes/edits/settle-edit';
import { area, bounds, type Geometry, vertexCount } from '@metes/geometry';
import { transformBox } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { activeLayer } from '../requirements.ts';

/** An overlay of more vertices is too slow for each move of the pointer. */
const MOST_VERTICES = 3000;

/** What would be left of a new polygon, if Avoid overlap takes any of it. */
export function freeGroundPreview(editor: Stores<'edits' | 'project' | 'settings'>, geometry: Geometry): Overlay[] {
  const layer = activeLayer(editor);
  const surroundings = editor.edits.surroundings();
  const box = bounds(geometry);
  const obstacles = surroundings.avoidedLayers(layer).flatMap((other) => {
    const there = box && transformBox(box, surroundings.transform(layer, other));
    return there ? surroundings.featuresIn(other, there).flatMap((feature) => feature.geometry ?? []) : [];
  });
  const vertices = [geometry, ...obstacles].reduce((sum, each) => sum + vertexCount(each), 0);
  if (obstacles.length === 0 || vertices > MOST_VERTICES) return [];
  const edit = settleEdit(
    { label: '', changes: [{ op: 'insert', layer: layer.id, geometry, properties: {} }] },
    { ...surroundings, newId: () => 'preview', topologicalLayers: [] },
  );
  if (isRefusal(edit)) return [];
  const left = edit.changes.reduce(
    (sum, change) => sum + (change.op === 'insert' && change.geometry ? area(change.geometry) : 0),
    0,
  );
  // Chords in place of arcs lose less than this.
  return left < area(geometry) * 0.9999 ? withAreas(editor, editor.edits.preview(edit)) : [];
}
