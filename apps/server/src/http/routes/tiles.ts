import { problem } from '../../base/problem.ts';
import { requireLayer, type StoredLayer } from '../../store/stored-layer.ts';
import { streamTiles } from '../../tiles/stream-tiles.ts';
import { countInBox } from '../../tiles/tile-sql.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { LayerRequest } from '../app/guard.ts';
import type { Services } from '../app/services.ts';

export function registerTileRoutes(app: App, { db, overview }: Services): void {
  const spatialLayer = async ({ access, params }: LayerRequest): Promise<StoredLayer> => {
    const layer = await requireLayer(db, access, params.layer);
    if (!layer.mapping.geometry) throw problem('not_found.geometry', { layer: layer.name });
    return layer;
  };

  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/overview/count'),
    handler: async (request) => ({
      count: await countInBox(db, await spatialLayer(request), request.body.bbox, request.body.limit),
    }),
  });

  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/overview/tiles'),
    compress: false,
    handler: async (request, reply) => {
      const frames = streamTiles(await overview.of(await spatialLayer(request)), request.body.tiles);
      // Without the header, nginx would hold the first tiles back.
      return reply.header('x-accel-buffering', 'no').type('application/octet-stream').send(frames);
    },
  });
}
