import type { FeatureCollection, WireFeature } from '@metes/api/features';
import { keysOf, readRowsByKey } from '../../store/read-features.ts';
import { readPage } from '../../store/read-page.ts';
import { noSuchFeature, readingLayer } from '../../store/reading-layer.ts';
import { keysWithin } from '../../store/row-sizes.ts';
import type { App } from '../app/app.ts';
import { declared } from '../app/declared.ts';
import type { Services } from '../app/services.ts';
import { featureBody } from './send-features.ts';

function collectionOf(next: string | undefined): (features: WireFeature[]) => FeatureCollection {
  return (features) => ({ type: 'FeatureCollection', features, next });
}

export function registerFeatureRoutes(app: App, { db, limits, large }: Services): void {
  app.route({
    ...declared('GET /api/projects/:project/layers/:layer/features'),
    handler: async ({ access, params: address, query }, reply) => {
      const page = await readingLayer(db, access, { ...address, ...query }, async (tx, layer) => ({
        layer,
        ...(await readPage(tx, layer, { ...query, maxBytes: limits.maxPageBytes })),
      }));
      return featureBody(large, reply, page, query.geometry, collectionOf(page.next));
    },
  });

  app.route({
    ...declared('POST /api/projects/:project/layers/:layer/features/read'),
    handler: async ({ access, params: address, body: { ids, version, geometry, cursor } }, reply) => {
      const page = await readingLayer(db, access, { ...address, version }, async (tx, layer) => {
        const done = Number(cursor ?? 0);
        const left = keysOf(layer, ids).slice(done);
        const taken = await keysWithin(tx, layer, left, limits.maxPageBytes, version);
        const rows = await readRowsByKey(tx, layer, taken, version);
        return { layer, rows, next: taken.length < left.length ? String(done + taken.length) : undefined };
      });
      return featureBody(large, reply, page, geometry, collectionOf(page.next));
    },
  });

  app.route({
    ...declared('GET /api/projects/:project/layers/:layer/features/:id'),
    handler: async ({ access, params: address, query: { version, geometry } }, reply) => {
      const found = await readingLayer(db, access, { ...address, version }, async (tx, layer) => {
        const rows = await readRowsByKey(tx, layer, keysOf(layer, [address.id]), version);
        if (rows.length === 0) throw noSuchFeature(layer, address.id);
        return { layer, rows };
      });
      return featureBody(large, reply, found, geometry, ([feature]) => feature);
    },
  });
}
