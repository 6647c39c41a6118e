import { PassThrough, type Readable } from 'node:stream';
import { type WantedTile, writeTileFrame } from '@metes/api/overview';
import pLimit from 'p-limit';
import type { TileSource } from './overview.ts';

/** Few enough that a page which has moved on leaves little work behind. */
const TILES_AT_ONCE = 4;

/** Gives each tile as soon as it is ready, and stops drawing when the stream is closed. */
export function streamTiles(source: TileSource, wanted: readonly WantedTile[]): Readable {
  const frames = new PassThrough();
  const send = async ({ tag: known, ...address }: WantedTile, at: number): Promise<void> => {
    if (frames.destroyed) return;
    const { tag, gzipped } = await source(address);
    frames.write(writeTileFrame({ at, tag, gzipped: tag === known ? new Uint8Array() : gzipped }));
  };
  const inTurn = pLimit(TILES_AT_ONCE);
  Promise.all(wanted.map((tile, at) => inTurn(send, tile, at))).then(
    () => frames.end(),
    (error: Error) => frames.destroy(error),
  );
  return frames;
}
