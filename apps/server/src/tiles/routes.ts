import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { boxSchema } from '@metes/api/common';
import { layerParamsSchema } from '@metes/api/layers';
import { DEEPEST_ZOOM } from '@metes/api/overview';
import { z } from 'zod';
import type { App } from '../http/app.ts';
import { LAYER } from '../layers/routes.ts';
import { type LayerAddress, requireLayer, type StoredLayer } from '../layers/stored-layer.ts';
import { Problem } from '../problem.ts';
import type { Services } from '../services.ts';
import { countInBox } from './tile-sql.ts';

const whole = z.coerce.number().pipe(z.int());
const tileParams = layerParamsSchema.extend({ z: whole.pipe(z.int().min(0).max(DEEPEST_ZOOM)), x: whole, y: whole });
const densitySchema = z.strictObject({ bbox: boxSchema, limit: z.int().min(1).max(1_000_000) });

/** These serve the page alone, so they are left out of the API's description. */
export function registerTileRoutes(app: App, { db, overview }: Services): void {
  const spatialLayer = async (address: LayerAddress): Promise<StoredLayer> => {
    const layer = await requireLayer(db, address);
    if (!layer.mapping.geometry) throw new Problem(404, 'not_found', `The table "${layer.name}" has no geometry.`);
    return layer;
  };

  app.post(
    `${LAYER}/overview/count`,
    { schema: { hide: true, params: layerParamsSchema, body: densitySchema } },
    async ({ params, body }) => ({
      count: await countInBox(db, await spatialLayer(params), body.bbox, body.limit),
    }),
  );

  app.get(
    `${LAYER}/overview/:z/:x/:y`,
    { compress: false, schema: { hide: true, params: tileParams } },
    async ({ params, headers }, reply) => {
      const { gzipped, etag } = await overview.tile(await spatialLayer(params), params);
      // A browser may keep it, but has to ask each time, which is when rights are checked.
      reply
        .headers({ etag, 'cache-control': 'private, no-cache', vary: 'accept-encoding' })
        .type('application/octet-stream');
      if (headers['if-none-match'] === etag) return reply.code(304).send();
      return /\bgzip\b/.test(String(headers['accept-encoding']))
        ? reply.header('content-encoding', 'gzip').send(gzipped)
        : promisify(gunzip)(gzipped);
    },
  );
}
