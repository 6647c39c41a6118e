import { MOST_TILES_ASKED, type TileFrame, TileFrameReader, type WantedTile } from '@metes/api/overview';
import type { LayerAddress } from './features.ts';
import { ApiError, send } from './http.ts';

interface Asked {
  readonly tile: WantedTile;
  resolve(frame: TileFrame): void;
  reject(error: unknown): void;
}

async function fetchTiles(address: LayerAddress, asked: readonly Asked[], signal: AbortSignal): Promise<void> {
  const body = { tiles: asked.map(({ tile }) => tile) };
  const response = await send('POST /api/projects/:project/layers/:layer/overview/tiles', { ...address, body, signal });
  const pieces = (response.body as ReadableStream<Uint8Array>).getReader();
  const frames = new TileFrameReader();
  for (let piece = await pieces.read(); !piece.done; piece = await pieces.read())
    for (const frame of frames.read(piece.value)) asked[frame.at].resolve(frame);
}

/** Gives a function that asks for one overview tile. Those that are asked for together share a request. */
export function tileFetcher(address: LayerAddress, signal: AbortSignal): (tile: WantedTile) => Promise<TileFrame> {
  const waiting: Asked[] = [];
  const sendWaiting = (): void => {
    while (waiting.length > 0) {
      const asked = waiting.splice(0, MOST_TILES_ASKED);
      const rejectRest = (error: unknown): void => {
        for (const { reject } of asked) reject(error);
      };
      fetchTiles(address, asked, signal).then(() => rejectRest(new ApiError(null)), rejectRest);
    }
  };
  return (tile) =>
    new Promise((resolve, reject) => {
      if (waiting.push({ tile, resolve, reject }) === 1) queueMicrotask(sendWaiting);
    });
}
