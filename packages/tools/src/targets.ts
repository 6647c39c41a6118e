import type { Outline, Stores } from '@metes/editor';
import { bounds, equalGeometries, type Geometry, growBox } from '@metes/geometry';
import { type Feature, isHiddenByStyle, type Layer, mayReshape } from '@metes/model';
import { type Refusal, refuse } from '@metes/refusals';
import { toleranceIn } from './layer-units.ts';
import { activeLayer } from './requirements.ts';

/** As they are now, as a teammate may have changed or deleted them since they were picked. */
export function currentFeatures({ features }: Stores<'features'>, layer: Layer, picked: readonly Feature[]): Feature[] {
  return picked.flatMap(({ id }) => features.get({ layer: layer.id, id }) ?? []);
}

/** The feature as it is now, for an edit that names its vertices by number. */
export function unchanged(editor: Stores<'features'>, { layer, feature, stored }: Outline): Feature | Refusal {
  const [now] = currentFeatures(editor, layer, [feature]);
  if (now && equalGeometries(now.geometry, stored)) return now;
  return refuse('changed');
}

/** The selected features that may meet `shape` or, with no selection, all that are drawn there and may be changed. */
export function targetsNear(editor: Stores<'features' | 'project' | 'selection'>, shape: Geometry): Feature[] {
  const { features, selection, project } = editor;
  const layer = activeLayer(editor);
  const box = bounds(shape);
  const near = box ? features.of(layer.id).inLayerBox(growBox(box, toleranceIn(editor, layer).vertexReach)) : [];
  if (selection.ids(layer.id).length > 0) return near.filter(({ id }) => selection.has(layer.id, id));
  const access = project.access.value;
  return near.filter(
    ({ id, properties }) => !isHiddenByStyle(layer.style, properties) && mayReshape(access, layer, id),
  );
}
