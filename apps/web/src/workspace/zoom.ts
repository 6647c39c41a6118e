import { type Box, boundsOfAll, unionOfAllBoxes } from '@metes/geometry';
import { type FeatureId, type Layer, transformBox } from '@metes/model';
import { api } from '../client/http.ts';
import { notify } from '../ui/toasts.tsx';
import type { Workspace } from './workspace.ts';

/** Around the saved features of these layers, in the map CRS. */
export async function extentOf({ id, editor }: Workspace, layers: readonly Layer[]): Promise<Box | null> {
  const boxes = layers.map(async (layer) => {
    const { extent } = await api('GET /api/projects/:project/layers/:layer', { project: id, layer: layer.id });
    return extent && transformBox(extent, editor.project.toMap(layer));
  });
  return unionOfAllBoxes(await Promise.all(boxes));
}

/** New features count too, so that a layer which has only just been drawn can be found again. */
export async function zoomToLayers(workspace: Workspace, layers: readonly Layer[]): Promise<void> {
  const { features } = workspace.editor;
  const unsaved = layers.flatMap(({ id }) =>
    features
      .session()
      .drafts(id)
      .map((draft) => features.of(id).mapGeometry(features.get(draft))),
  );
  const box = unionOfAllBoxes([await extentOf(workspace, layers), boundsOfAll(unsaved)]);
  if (box) workspace.camera.fit(box);
  else notify('There are no features to zoom to.');
}

/** False if none of the selected features has a geometry. */
function fitSelection({ editor: { selection, features }, camera }: Workspace, layer: string): boolean {
  const box = boundsOfAll(selection.features(layer).map((feature) => features.of(layer).mapGeometry(feature)));
  if (box) camera.fit(box);
  return box !== null;
}

export async function zoomToSelection(workspace: Workspace, layer: string): Promise<void> {
  await workspace.loaders.of(layer).ensureIds(workspace.editor.selection.ids(layer));
  if (!fitSelection(workspace, layer)) notify('The selected features have no geometry.');
}

/** Selects a feature and brings it into view. False if it does not exist. */
export async function showFeature(workspace: Workspace, layer: string, id: FeatureId): Promise<boolean> {
  const { editor, loaders } = workspace;
  await loaders.of(layer).ensureIds([id]);
  const feature = editor.features.get({ layer, id });
  if (!feature) return false;
  editor.project.activeLayerId.value = layer;
  editor.selection.select(layer, [feature.id]);
  fitSelection(workspace, layer);
  return true;
}
