import type { FeatureStore } from '@metes/editor';
import type { FeatureId, Properties } from '@metes/model';
import { computed, effect, untracked } from '@preact/signals';
import OlFeature from 'ol/Feature.js';
import VectorImageLayer from 'ol/layer/VectorImage.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import { theme } from '../ui/theme.ts';
import { together } from '../ui/together.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { addOverview } from './add-overview.ts';
import { drawnLayer } from './drawn-layer.ts';
import { labelStyler, type Styler, symbolStyler } from './layer-style.ts';
import { toOlGeometry } from './ol-geometry.ts';

const VALUES = 'values';
/** Above the symbols of every layer, and above highlights. */
const LABEL_Z_INDEX = 5;

/** Keeps `source` a picture of `store`, and returns a function that stops it. */
function mirror(store: FeatureStore, source: VectorSource): () => void {
  const drawn = new Map<string, OlFeature>();
  const update = (ids: readonly FeatureId[]): void => {
    const [stale, fresh]: OlFeature[][] = [[], []];
    for (const key of new Set(ids.map(String))) {
      const [old, feature] = [drawn.get(key), store.get(key)];
      const geometry = store.mapGeometry(feature);
      if (old) stale.push(old);
      drawn.delete(key);
      if (!feature || !geometry) continue;
      const picture = new OlFeature({ geometry: toOlGeometry(geometry), [VALUES]: feature.properties });
      drawn.set(key, picture);
      fresh.push(picture);
    }
    if (drawn.size === fresh.length) source.clear(true);
    else source.removeFeatures(stale);
    source.addFeatures(fresh);
  };
  update(store.all().map(({ id }) => id));
  return store.subscribe(update);
}

/** Drawn into an image, so that a moving cursor or sketch does not draw every feature again. */
function addFeatureLayer(map: OlMap, workspace: Workspace, id: string): () => void {
  const { project, features } = workspace.editor;
  const source = new VectorSource({ wrapX: false });
  const [symbols, labels] = [false, true].map(
    (declutter) => new VectorImageLayer({ source, imageRatio: 1.2, declutter }),
  );
  const layer = drawnLayer(workspace, id);
  const zIndex = computed(() => -1 - project.visibleLayers.value.findIndex((each) => each.id === id) || null);
  const restyle = (picture: VectorImageLayer, styler: Styler | undefined): void =>
    picture.setStyle((feature) => styler?.(feature.get(VALUES) as Properties));
  for (const picture of [symbols, labels]) map.addLayer(picture);
  return together(
    mirror(features.of(id), source),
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
