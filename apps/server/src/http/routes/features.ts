import {
  type FeatureCollection,
  featureCollectionSchema,
  featureParamsSchema,
  featureQuerySchema,
  featureReadSchema,
  featureSchema,
  pastQuerySchema,
  type WireFeature,
} from '@metes/api/features';
import { layerParamsSchema as params } from '@metes/api/layers';
import { keysOf, readRowsByKey } from '../../store/read-features.ts';
import { readPage } from '../../store/read-page.ts';
import { noSuchFeature, readingLayer } from '../../store/reading-layer.ts';
import { readSizes, takeWithin } from '../../store/row-sizes.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { LAYER } from './layers.ts';
import { featureBody } from './send-features.ts';

export const FEATURES = `${LAYER}/features`;

function collectionOf(next: string | undefined): (features: WireFeature[]) => FeatureCollection {
  return (features) => ({ type: 'FeatureCollection', features, next });
}

export function registerFeatureRoutes(app: App, { db, limits, large }: Services): void {
  const response = { 200: featureCollectionSchema };
  app.get(
    FEATURES,
    { schema: { summary: 'Read features, page by page', params, querystring: featureQuerySchema, response } },
    async ({ access, params: address, query }, reply) => {
      const page = await readingLayer(db, access, { ...address, ...query }, async (tx, layer) => ({
        layer,
        ...(await readPage(tx, layer, { ...query, maxBytes: limits.maxPageBytes })),
      }));
      return featureBody(large, reply, page, query.geometry, collectionOf(page.next));
    },
  );

  app.post(
    `${FEATURES}/read`,
    {
      schema: {
        summary: 'Read features by id, leaving out those that do not exist',
        description: 'While the reply has a `next`, send the same request with it as `cursor`.',
        params,
        body: featureReadSchema,
        response,
      },
    },
    async ({ access, params: address, body: { ids, version, geometry, cursor } }, reply) => {
      const page = await readingLayer(db, access, { ...address, version }, async (tx, layer) => {
        const done = Number(cursor ?? 0);
        const left = keysOf(layer, ids).slice(done);
        const taken =
          left.length < 2
            ? left
            : takeWithin(await readSizes(tx, layer, left, version), limits.maxPageBytes).map(({ key }) => key);
        const rows = await readRowsByKey(tx, layer, taken, version);
        return { layer, rows, next: taken.length < left.length ? String(done + taken.length) : undefined };
      });
      return featureBody(large, reply, page, geometry, collectionOf(page.next));
    },
  );

  app.get(
    `${FEATURES}/:id`,
    {
      schema: {
        summary: 'Read a feature',
        params: featureParamsSchema,
        querystring: pastQuerySchema,
        response: { 200: featureSchema },
      },
    },
    async ({ access, params: address, query: { version, geometry } }, reply) => {
      const found = await readingLayer(db, access, { ...address, version }, async (tx, layer) => {
        const rows = await readRowsByKey(tx, layer, keysOf(layer, [address.id]), version);
        if (rows.length === 0) throw noSuchFeature(layer, address.id);
        return { layer, rows };
      });
      return featureBody(large, reply, found, geometry, ([feature]) => feature);
    },
  );
}
