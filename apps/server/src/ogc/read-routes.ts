import { featureParamsSchema } from '@metes/api/features';
import { layerParamsSchema } from '@metes/api/layers';
import { projectParamsSchema } from '@metes/api/projects';
import { inSnapshot } from '../db/transaction.ts';
import type { App } from '../http/app.ts';
import { noSuchFeature, readingLayer } from '../layers/feature-routes.ts';
import { readFeaturesById } from '../layers/read-features.ts';
import { loadLayers, requireLayer } from '../layers/stored-layer.ts';
import { describeProject } from '../projects/projects.ts';
import type { Services } from '../services.ts';
import { apiDocument } from './api-document.ts';
import { chooseCrs, collectionCrs, outward } from './crs.ts';
import {
  CONFORMANCE,
  collectionUrl,
  describeCollection,
  landingPage,
  link,
  sendDocument,
  serviceUrl,
  setHeader,
} from './documents.ts';
import { entityTag, formatQuerySchema, itemQuerySchema, itemsQuerySchema, readItems, writeItem } from './items.ts';
import { featureSchema, logicalSchema } from './json-schemas.ts';

const SERVICE = '/ogc/:project';
const COLLECTION = `${SERVICE}/collections/:layer`;
export const ITEMS = `${COLLECTION}/items`;
export const ITEM = `${ITEMS}/:id`;

export function registerMetadataRoutes(app: App, { db }: Services): void {
  const ofProject = { schema: { params: projectParamsSchema, querystring: formatQuerySchema } };
  const ofLayer = { schema: { params: layerParamsSchema, querystring: formatQuerySchema } };

  for (const path of [SERVICE, `${SERVICE}/`]) {
    app.get(path, ofProject, async (request, reply) => {
      const { id, name } = await describeProject(db, request.params.project, request.role);
      return sendDocument(reply, 'json', landingPage(serviceUrl(request, id), name));
    });
  }

  app.get(`${SERVICE}/conformance`, ofProject, (_, reply) => sendDocument(reply, 'json', { conformsTo: CONFORMANCE }));

  app.get(`${SERVICE}/api`, ofProject, async (request, reply) => {
    const { id, name, layers } = await describeProject(db, request.params.project, request.role);
    return sendDocument(
      reply,
      'openapi',
      apiDocument(
        serviceUrl(request, id),
        name,
        layers.map((layer) => layer.id),
      ),
    );
  });

  app.get(`${SERVICE}/collections`, ofProject, async (request, reply) => {
    const { project } = request.params;
    const collections: object[] = [];
    await inSnapshot(db, async (tx) => {
      for (const layer of await loadLayers(tx, project)) {
        if (!layer.mapping.missing)
          collections.push(await describeCollection(tx, layer, collectionUrl(request, layer)));
      }
    });
    const links = [link('self', 'json', `${serviceUrl(request, project)}/collections`)];
    return sendDocument(reply, 'json', { links, collections });
  });

  app.get(COLLECTION, ofLayer, async (request, reply) => {
    const collection = await readingLayer(db, request.params, (tx, layer) =>
      describeCollection(tx, layer, collectionUrl(request, layer)),
    );
    return sendDocument(reply, 'json', collection);
  });

  app.get(`${COLLECTION}/schema`, ofLayer, async (request, reply) => {
    const layer = await requireLayer(db, request.params);
    return sendDocument(reply, 'schema', logicalSchema(layer, `${collectionUrl(request, layer)}/schema`));
  });

  app.get(`${COLLECTION}/feature-schema`, ofLayer, async (request, reply) => {
    const layer = await requireLayer(db, request.params);
    return sendDocument(
      reply,
      'schema',
      await featureSchema(db, layer, `${collectionUrl(request, layer)}/feature-schema`),
    );
  });
}

export function registerItemRoutes(app: App, { db }: Services): void {
  app.get(ITEMS, { schema: { params: layerParamsSchema, querystring: itemsQuerySchema } }, async (request, reply) => {
    const { layer, systems, crs, page } = await readingLayer(db, request.params, async (tx, layer) => {
      const systems = await collectionCrs(tx, layer);
      const crs = chooseCrs(systems, request.query.crs, 'crs');
      return { layer, systems, crs, page: await readItems(tx, layer, systems, request.query) };
    });
    const url = collectionUrl(request, layer);
    const parameters = new URLSearchParams(request.url.replace(/^[^?]*/, ''));
    const withParameters = (): string => `${url}/items${parameters.size > 0 ? `?${parameters}` : ''}`;
    const links = [link('self', 'geojson', withParameters()), link('collection', 'json', url)];
    if (page.next !== undefined) {
      parameters.set('cursor', page.next);
      links.push(link('next', 'geojson', withParameters()));
    }
    const transform = outward(systems, crs);
    setHeader(reply, 'Content-Crs', `<${crs.uri}>`);
    return sendDocument(reply, 'geojson', {
      type: 'FeatureCollection',
      numberMatched: page.matched,
      numberReturned: page.features.length,
      timeStamp: new Date().toISOString(),
      links,
      features: page.features.map((feature) => writeItem(feature, transform)),
    });
  });

  app.get(ITEM, { schema: { params: featureParamsSchema, querystring: itemQuerySchema } }, async (request, reply) => {
    const { id } = request.params;
    const { layer, systems, feature } = await readingLayer(db, request.params, async (tx, layer) => {
      const [feature] = await readFeaturesById(tx, layer, [id]);
      if (!feature) throw noSuchFeature(layer, id);
      return { layer, feature, systems: await collectionCrs(tx, layer) };
    });
    const crs = chooseCrs(systems, request.query.crs, 'crs');
    const url = collectionUrl(request, layer);
    const links = [link('self', 'geojson', `${url}/items/${encodeURIComponent(id)}`), link('collection', 'json', url)];
    setHeader(reply, 'Content-Crs', `<${crs.uri}>`);
    setHeader(reply, 'ETag', entityTag(feature));
    return sendDocument(reply, 'geojson', { ...writeItem(feature, outward(systems, crs)), links });
  });
}
