import { layerParamsSchema } from '@metes/api/layers';
import { projectParamsSchema } from '@metes/api/projects';
import { inSnapshot } from '../../db/transaction.ts';
import { describeProject } from '../../projects/projects.ts';
import { readingLayer } from '../../store/reading-layer.ts';
import { loadLayers, requireLayer } from '../../store/stored-layer.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { apiDocument } from './api-document.ts';
import {
  COLLECTION,
  CONFORMANCE,
  collectionUrl,
  describeCollection,
  landingPage,
  link,
  SERVICE,
  sendDocument,
  serviceUrl,
} from './documents.ts';
import { formatQuerySchema } from './items.ts';
import { featureSchema, logicalSchema } from './json-schemas.ts';

export function registerMetadataRoutes(app: App, { db }: Services): void {
  const ofProject = { schema: { params: projectParamsSchema, querystring: formatQuerySchema } };
  const ofLayer = { schema: { params: layerParamsSchema, querystring: formatQuerySchema } };

  for (const path of [SERVICE, `${SERVICE}/`]) {
    app.get(path, ofProject, async (request, reply) => {
      const { id, name } = await describeProject(db, request.access);
      return sendDocument(reply, 'json', landingPage(serviceUrl(request, id), name));
    });
  }

  app.get(`${SERVICE}/conformance`, ofProject, (_, reply) => sendDocument(reply, 'json', { conformsTo: CONFORMANCE }));

  app.get(`${SERVICE}/api`, ofProject, async (request, reply) => {
    const { id, name, layers } = await describeProject(db, request.access);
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
      for (const layer of await loadLayers(tx, request.access)) {
        if (!layer.mapping.missing)
          collections.push(await describeCollection(tx, layer, collectionUrl(request, layer)));
      }
    });
    const links = [link('self', 'json', `${serviceUrl(request, project)}/collections`)];
    return sendDocument(reply, 'json', { links, collections });
  });

  app.get(COLLECTION, ofLayer, async (request, reply) => {
    const collection = await readingLayer(db, request.access, request.params, (tx, layer) =>
      describeCollection(tx, layer, collectionUrl(request, layer)),
    );
    return sendDocument(reply, 'json', collection);
  });

  app.get(`${COLLECTION}/schema`, ofLayer, async (request, reply) => {
    const layer = await requireLayer(db, request.access, request.params.layer);
    return sendDocument(reply, 'schema', logicalSchema(layer, `${collectionUrl(request, layer)}/schema`));
  });

  app.get(`${COLLECTION}/feature-schema`, ofLayer, async (request, reply) => {
    const layer = await requireLayer(db, request.access, request.params.layer);
    return sendDocument(
      reply,
      'schema',
      await featureSchema(db, layer, `${collectionUrl(request, layer)}/feature-schema`),
    );
  });
}
