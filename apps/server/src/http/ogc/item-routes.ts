import { featureParamsSchema } from '@metes/api/features';
import { layerParamsSchema } from '@metes/api/layers';
import { readFeaturesById } from '../../store/read-features.ts';
import { noSuchFeature, readingLayer } from '../../store/reading-layer.ts';
import type { App } from '../app/app.ts';
import type { Services } from '../app/services.ts';
import { chooseCrs, collectionCrs } from './crs.ts';
import { collectionUrl, ITEM, ITEMS, link, sendDocument, setHeader } from './documents.ts';
import { entityTag, itemQuerySchema, itemsQuerySchema, readItems, writeItem } from './items.ts';

export function registerItemRoutes(app: App, { db, limits }: Services): void {
  app.get(ITEMS, { schema: { params: layerParamsSchema, querystring: itemsQuerySchema } }, async (request, reply) => {
    const { layer, systems, crs, page } = await readingLayer(db, request.access, request.params, async (tx, layer) => {
      const systems = await collectionCrs(tx, layer);
      const crs = chooseCrs(systems, request.query.crs, 'crs');
      return { layer, systems, crs, page: await readItems(tx, layer, systems, request.query, limits.maxPageBytes) };
    });
    const url = collectionUrl(request, layer);
    const parameters = new URLSearchParams(request.url.replace(/^[^?]*/, ''));
    const withParameters = (): string => `${url}/items${parameters.size > 0 ? `?${parameters}` : ''}`;
    const links = [link('self', 'geojson', withParameters()), link('collection', 'json', url)];
    if (page.next !== undefined) {
      parameters.set('cursor', page.next);
      links.push(link('next', 'geojson', withParameters()));
    }
    setHeader(reply, 'Content-Crs', `<${crs.uri}>`);
    return sendDocument(reply, 'geojson', {
      type: 'FeatureCollection',
      numberMatched: page.matched,
      numberReturned: page.features.length,
      timeStamp: new Date().toISOString(),
      links,
      features: page.features.map((feature) => writeItem(feature, systems, crs)),
    });
  });

  app.get(ITEM, { schema: { params: featureParamsSchema, querystring: itemQuerySchema } }, async (request, reply) => {
    const { id } = request.params;
    const { layer, systems, feature } = await readingLayer(db, request.access, request.params, async (tx, layer) => {
      const [feature] = await readFeaturesById(tx, layer, [id]);
      if (!feature) throw noSuchFeature(layer, id);
      return { layer, feature, systems: await collectionCrs(tx, layer) };
    });
    const crs = chooseCrs(systems, request.query.crs, 'crs');
    const url = collectionUrl(request, layer);
    const links = [link('self', 'geojson', `${url}/items/${encodeURIComponent(id)}`), link('collection', 'json', url)];
    setHeader(reply, 'Content-Crs', `<${crs.uri}>`);
    setHeader(reply, 'ETag', entityTag(feature));
    return sendDocument(reply, 'geojson', { ...writeItem(feature, systems, crs), links });
  });
}
