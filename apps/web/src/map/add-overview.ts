import type { Layer } from '@metes/model';
import { effect, type ReadonlySignal } from '@preact/signals';
import type OlMap from 'ol/Map.js';
import { together } from '../ui/together.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { createOverviewLayer } from './overview-layer.ts';

/** However many commits come, tiles are asked for again no more often than this. */
const REDRAW_MS = 1500;

/** Draws a layer from tiles for as long as it is too dense to load. `zIndex` is null while it is switched off. */
export function addOverview(
  map: OlMap,
  workspace: Workspace,
  layer: ReadonlySignal<Layer | undefined>,
  zIndex: ReadonlySignal<number | null>,
): () => void {
  const { id, crs } = layer.peek() as Layer;
  const loader = workspace.loaders.of(id);
  return effect(() => {
    if (!loader.tooDense.value || zIndex.value === null) return undefined;
    const { picture, source } = createOverviewLayer(
      { project: workspace.id, layer: id },
      workspace.editor.project.crs(crs as string),
    );
    let drawn = loader.revision.peek();
    const catchUp = (): void => {
      const now = layer.peek();
      const revision = loader.revision.peek();
      const isBehind = drawn !== revision || source.hasGaps;
      if (!now || !isBehind || workspace.connection.state.peek() !== 'online') return;
      drawn = revision;
      source.redraw(now);
    };
    const timer = setInterval(catchUp, REDRAW_MS);
    picture.setZIndex(zIndex.value);
    map.addLayer(picture);
    return together(
      layer.subscribe((now) => now && source.redraw(now)),
      () => clearInterval(timer),
      () => map.removeLayer(picture),
      () => source.close(),
    );
  });
}
