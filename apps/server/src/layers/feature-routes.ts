import {
  type FeatureCollection,
  featureCollectionSchema,
  featureParamsSchema,
  featureQuerySchema,
  featureReadSchema,
  featureSchema,
  type GeometryFormat,
  pastQuerySchema,
} from '@metes/api/features';
import { layerParamsSchema as params } from '@metes/api/layers';
import type { Feature } from '@metes/model';
import type { App } from '../http/app.ts';
import type { Services } from '../services.ts';
import { readFeaturesById } from './read-features.ts';
import { readPage } from './read-page.ts';
import { noSuchFeature, readingLayer } from './reading-layer.ts';
import { LAYER } from './routes.ts';
import { writeFeature } from './wire.ts';

export const FEATURES = `${LAYER}/features`;

function collectionOf(features: readonly Feature[], format: GeometryFormat): FeatureCollection {
  return { type: 'FeatureCollection', features: features.map((feature) => writeFeature(feature, format)) };
}

export function registerFeatureRoutes(app: App, { db, limits }: Services): void {
  const response = { 200: featureCollectionSchema };
  app.get(
    FEATURES,
    { schema: { summary: 'Read features, page by page', params, querystring: featureQuerySchema, response } },
    async ({ params: address, query }) => {
      const page = await readingLayer(db, { ...address, ...query }, (tx, layer) =>
        readPage(tx, layer, { ...query, maxBytes: limits.maxPageBytes }),
      );
      return { ...collectionOf(page.features, query.geometry), next: page.next };
    },
  );

  app.post(
    `${FEATURES}/read`,
    {
      schema: {
        summary: 'Read features by id, leaving out those that do not exist',
        params,
        body: featureReadSchema,
        response,
      },
    },
    async ({ params: address, body: { ids, version, geometry } }) => {
      const features = await readingLayer(db, { ...address, version }, (tx, layer) =>
        readFeaturesById(tx, layer, ids, version),
      );
      return collectionOf(features, geometry);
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
    ({ params: address, query: { version, geometry } }) =>
      readingLayer(db, { ...address, version }, async (tx, layer) => {
        const [feature] = await readFeaturesById(tx, layer, [address.id], version);
        if (!feature) throw noSuchFeature(layer, address.id);
        return writeFeature(feature, geometry);
      }),
  );
}
