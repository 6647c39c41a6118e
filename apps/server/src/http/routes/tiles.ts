import { boxSchema } from '@metes/api/common';
import { layerParamsSchema } from '@metes/api/layers';
import { DEEPEST_ZOOM, MOST_TILES_ASKED } from '@metes/api/overview';
import { z } from 'zod';
import { problem } from '../../base/problem.ts';
import { requireLayer, type StoredLayer } from '../../store/stored-layer.ts';
import { streamTiles } from '../../tiles/stream-tiles.ts';
import { countInBox } from '../../tiles/tile-sql.ts';
import type { App } from '../app/app.ts';
import type { LayerRequest } from '../app/guard.ts';
import type { Services } from '../app/services.ts';
import { LAYER } from './layers.ts';

const tileSchema = z.strictObject({
  z: z.int().min(0).max(DEEPEST_ZOOM),
  x: z.int(),
  y: z.int(),
  tag: z.int().optional(),
});
const tilesSchema = z.strictObject({ tiles: z.array(tileSchema).min(1).max(MOST_TILES_ASKED) });
const densitySchema = z.strictObject({ bbox: boxSchema, limit: z.int().min(1).max(1_000_000) });

/** These serve the page alone, so they are left out of the API's description. */
export function registerTileRoutes(app: App, { db, overview }: Services): void {
  const spatialLayer = async ({ access, params }: LayerRequest): Promise<StoredLayer> => {
    const layer = await requireLayer(db, access, params.layer);
    if (!layer.mapping.geometry) throw problem('not_found.geometry', { layer: layer.name });
    return layer;
  };

  app.post(
    `${LAYER}/overview/count`,
    { schema: { hide: true, params: layerParamsSchema, body: densitySchema } },
    async (request) => ({
      count: await countInBox(db, await spatialLayer(request), request.body.bbox, request.body.limit),
    }),
  );

  app.post(
    `${LAYER}/overview/tiles`,
    { compress: false, schema: { hide: true, params: layerParamsSchema, body: tilesSchema } },
    async (request, reply) => {
      const frames = streamTiles(await overview.of(await spatialLayer(request)), request.body.tiles);
      // Without the header, nginx would hold the first tiles back.
      return reply.header('x-accel-buffering', 'no').type('application/octet-stream').send(frames);
    },
  );
}
