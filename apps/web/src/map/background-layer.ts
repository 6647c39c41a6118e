import type ImageTile from 'ol/ImageTile.js';
import TileLayer from 'ol/layer/Tile.js';
import type OlMap from 'ol/Map.js';
import { unByKey } from 'ol/Observable.js';
import type { TileSourceEvent } from 'ol/source/Tile.js';
import type TileImage from 'ol/source/TileImage.js';
import TileWMS from 'ol/source/TileWMS.js';
import XYZ from 'ol/source/XYZ.js';
import type Tile from 'ol/Tile.js';
import TileState from 'ol/TileState.js';
import type { Background } from '../workspace/backgrounds.ts';
import { backgroundProblem } from '../workspace/backgrounds.ts';
import type { Workspace } from '../workspace/workspace.ts';

const LOWEST_Z_INDEX = -1_000_000;
const DEEPEST_TILE_ZOOM = 19;

/** With no tile for this long, the server counts as hanging. A slow one that keeps answering does not. */
const PATIENCE_MS = 10_000;

type Trouble = 'fails' | 'hangs' | null;

/** One missing tile is no trouble, as many servers have none for the sea. Returns the function that stops it. */
function watchTiles(source: TileImage, report: (trouble: Trouble) => void): () => void {
  const loading = new Set<Tile>();
  let outcome: Trouble = 'fails';
  let timer = 0;
  const giveUp = (): void => {
    outcome = 'hangs';
    for (const tile of loading) {
      // Frees the connection, and lets the map stop waiting.
      ((tile as ImageTile).getImage() as HTMLImageElement | null)?.removeAttribute('src');
      if (tile.getState() === TileState.LOADING) tile.setState(TileState.ERROR);
    }
  };
  const wait = (): void => {
    clearTimeout(timer);
    if (loading.size > 0) timer = setTimeout(giveUp, PATIENCE_MS);
  };
  const keys = source.on(['tileloadstart', 'tileloadend', 'tileloaderror'], (event) => {
    const { type, tile } = event as TileSourceEvent;
    // One that the map has dropped ends without an event.
    for (const each of loading) if (each.getState() !== TileState.LOADING) loading.delete(each);
    if (type === 'tileloadstart') {
      if (loading.add(tile).size > 1) return;
      outcome = 'fails';
    }
    if (type === 'tileloadend') outcome = null;
    wait();
    if (loading.size === 0 || outcome === null) report(outcome);
  });
  return () => {
    unByKey(keys);
    clearTimeout(timer);
    giveUp();
  };
}

/** Returns the function that takes it off the map. */
export function addBackgroundLayer(
  map: OlMap,
  workspace: Workspace,
  { name, type, url, layers }: Background,
): () => void {
  const problem = backgroundProblem(workspace);
  const retry = (): void => {
    remove();
    remove = add();
  };
  const add = (): (() => void) => {
    const source =
      type === 'wms' ? new TileWMS({ url, params: { LAYERS: layers } }) : new XYZ({ url, maxZoom: DEEPEST_TILE_ZOOM });
    const layer = new TileLayer({ source, zIndex: LOWEST_Z_INDEX, className: 'map-background' });
    const stop = watchTiles(source, (trouble) => {
      const cause = trouble === 'hangs' ? ', as its server does not answer.' : ' here. Check its address, or zoom out.';
      problem.value = trouble && { message: `The background "${name}" does not load${cause}`, retry };
    });
    map.addLayer(layer);
    return () => {
      stop();
      problem.value = null;
      map.removeLayer(layer);
    };
  };
  let remove = add();
  return () => remove();
}
