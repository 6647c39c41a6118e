import { computed, effect, untracked } from '@preact/signals';
import VectorImageLayer from 'ol/layer/VectorImage.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { theme } from '../ui/theme.ts';
import { together } from '../ui/together.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addOverview } from './add-overview.ts';
import { drawnLayer } from './drawn-layer.ts';
import { labelStyler, type Styler, symbolStyler } from './layer-style.ts';
import { mirrorStore, valuesOf } from './mirror-store.ts';

/** Above the symbols of every layer, and above highlights. */
const LABEL_Z_INDEX = 5;

/** Drawn into an image, so that a moving cursor or sketch does not draw every feature again. */
function addFeatureLayer(map: OlMap, workspace: Workspace, id: string): () => void {
  const { project } = workspace.editor;
  const source = new VectorSource({ wrapX: false });
  const symbols = new VectorImageLayer({ source, imageRatio: 1.2, declutter: false });
  const labels = new VectorImageLayer({ source, imageRatio: 1.2, declutter: true });
  const layer = drawnLayer(workspace, id);
  const zIndex = computed(() => -1 - project.visibleLayers.value.findIndex((each) => each.id === id) || null);
  const restyle = (picture: VectorImageLayer, styler: Styler | undefined): void =>
    picture.setStyle((feature) => styler?.(valuesOf(feature)));
  for (const picture of [symbols, labels]) map.addLayer(picture);
  return together(
    mirrorStore(workspace.editor, id, source),
    effect(() => restyle(symbols, layer.value && symbolStyler(layer.value))),
    effect(() => restyle(labels, layer.value && labelStyler(layer.value, theme.value))),
    effect(() => {
      const shown = zIndex.value !== null && !workspace.loaders.of(id).tooDense.value;
      symbols.setVisible(shown);
      symbols.setZIndex(zIndex.value ?? 0);
      labels.setVisible(shown && layer.value?.style?.labelField !== undefined);
      labels.setZIndex(LABEL_Z_INDEX);
    }),
    addOverview(map, workspace, layer, zIndex),
    () => map.removeLayer(symbols),
    () => map.removeLayer(labels),
  );
}

/** The symbols of the project's layers take the z-indices below zero. Returns a function that removes them. */
export function addFeatureLayers(map: OlMap, workspace: Workspace): () => void {
  const added = new Map<string, () => void>();
  const keepOnly = (ids: readonly string[]): void => {
    for (const [id, remove] of added) if (!ids.includes(id) && added.delete(id)) remove();
    for (const id of ids) if (!added.has(id)) added.set(id, addFeatureLayer(map, workspace, id));
  };
  const stop = effect(() => {
    const ids = workspace.editor.project.layers.value.filter(({ crs }) => crs !== null).map(({ id }) => id);
    untracked(() => keepOnly(ids));
  });
  return together(stop, () => keepOnly([]));
}
