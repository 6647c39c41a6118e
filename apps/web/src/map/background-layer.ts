import TileLayer from 'ol/layer/Tile.js';
import TileWMS from 'ol/source/TileWMS.js';
import XYZ from 'ol/source/XYZ.js';
import { notify } from '../ui/toasts.tsx';
import type { Background } from '../workspace/backgrounds.ts';

const LOWEST_Z_INDEX = -1_000_000;
const DEEPEST_TILE_ZOOM = 19;

export function createBackgroundLayer({ name, type, url, layers }: Background): TileLayer {
  const source =
    type === 'wms' ? new TileWMS({ url, params: { LAYERS: layers } }) : new XYZ({ url, maxZoom: DEEPEST_TILE_ZOOM });
  let loadedAny = false;
  source.once('tileloadend', () => {
    loadedAny = true;
  });
  source.once('tileloaderror', () => {
    setTimeout(
      () => loadedAny || notify(`The background "${name}" does not load. Check its address.`, 'warning'),
      2000,
    );
  });
  return new TileLayer({ source, zIndex: LOWEST_Z_INDEX, className: 'map-background' });
}
