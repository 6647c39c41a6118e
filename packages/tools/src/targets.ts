import type { Editor } from '@metes/editor';
import { mayReshape } from '@metes/edits/topological-points';
import { bounds, type Geometry, growBox } from '@metes/geometry';
import { type Feature, isHiddenByStyle, type Layer } from '@metes/model';
import { grazeIn } from './layer-units.ts';
import { activeLayer } from './requirements.ts';

/** As they are now, as a teammate may have changed or deleted them since they were picked. */
export function afresh({ features }: Editor, layer: Layer, picked: readonly Feature[]): Feature[] {
  return picked.flatMap(({ id }) => features.get({ layer: layer.id, id }) ?? []);
}

/** The selected features that may meet `shape` or, with no selection, all that are drawn there and may be changed. */
export function targetsNear(editor: Editor, shape: Geometry): Feature[] {
  const { features, selection, project } = editor;
  const [layer, box] = [activeLayer(editor), bounds(shape)];
  const near = box ? features.of(layer.id).inLayerBox(growBox(box, grazeIn(editor, layer).vertexReach)) : [];
  if (selection.ids(layer.id).length > 0) return near.filter(({ id }) => selection.has(layer.id, id));
  const role = project.role.value;
  return near.filter(
    ({ id, properties }) => !isHiddenByStyle(layer.style, properties) && mayReshape({ role }, layer, id),
  );
}
