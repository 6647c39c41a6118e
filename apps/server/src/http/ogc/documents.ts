import { createTransform, transformBox } from '@metes/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Db } from '../../db/database.ts';
import { measureLayer } from '../../store/measure-layer.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { CRS84, collectionCrs } from './crs.ts';

export const SERVICE = '/ogc/:project';
export const COLLECTION = `${SERVICE}/collections/:layer`;
export const ITEMS = `${COLLECTION}/items`;
export const ITEM = `${ITEMS}/:id`;

export const TYPES = {
  json: 'application/json',
  geojson: 'application/geo+json',
  schema: 'application/schema+json',
  openapi: 'application/vnd.oai.openapi+json;version=3.0',
  patch: 'application/merge-patch+json',
} as const;

export const CONFORMANCE = [
  '1/1.0/conf/core',
  '1/1.0/conf/geojson',
  '1/1.0/conf/oas30',
  '2/1.0/conf/crs',
  '4/1.0/conf/create-replace-delete',
  '4/1.0/conf/update',
  '4/1.0/conf/features',
  '4/1.0/conf/optimistic-locking-etags',
  '5/1.0/conf/schemas',
  '5/1.0/conf/core-roles-features',
  '5/1.0/conf/returnables-and-receivables',
].map((part) => `http://www.opengis.net/spec/ogcapi-features-${part}`);

export interface Link {
  readonly rel: string;
  readonly type: string;
  readonly href: string;
}

export function link(rel: string, type: keyof typeof TYPES, href: string): Link {
  return { rel, type: TYPES[type], href };
}

export function serviceUrl({ protocol, host }: FastifyRequest, project: string): string {
  return `${protocol}://${host}/ogc/${project}`;
}

export function collectionUrl(request: FastifyRequest, { project, id }: StoredLayer): string {
  return `${serviceUrl(request, project)}/collections/${id}`;
}

/** Some clients find a header only in the letter case of its standard, which Fastify would lower. */
export function setHeader(reply: Pick<FastifyReply, 'raw'>, name: string, value: string): void {
  reply.raw.setHeader(name, value);
}

/** As bytes, because clients compare the type exactly, and Fastify adds a charset to that of a text. */
export function sendDocument(reply: FastifyReply, type: keyof typeof TYPES, document: object): FastifyReply {
  return reply.type(TYPES[type]).send(Buffer.from(JSON.stringify(document)));
}

export function landingPage(url: string, title: string): object {
  const links = [
    link('self', 'json', url),
    link('service-desc', 'openapi', `${url}/api`),
    link('conformance', 'json', `${url}/conformance`),
    link('data', 'json', `${url}/collections`),
  ];
  return { title, description: `The layers of the Metes project "${title}"`, links };
}

export async function describeCollection(db: Db, layer: StoredLayer, url: string): Promise<object> {
  const { offered, storage } = await collectionCrs(db, layer);
  const { extent, featureCount } = await measureLayer(db, layer);
  const bbox = extent && transformBox(extent, createTransform(storage.definition, offered[0].definition));
  return {
    id: layer.id,
    title: layer.name,
    itemType: 'feature',
    itemCount: featureCount,
    extent: bbox ? { spatial: { bbox: [bbox], crs: CRS84 } } : undefined,
    crs: offered.map(({ uri }) => uri),
    storageCrs: storage.uri,
    links: [
      link('self', 'json', url),
      link('items', 'geojson', `${url}/items`),
      link('http://www.opengis.net/def/rel/ogc/1.0/schema', 'schema', `${url}/schema`),
      link('describedby', 'schema', `${url}/feature-schema`),
      // GDAL 3.6 knows only this spelling.
      link('describedBy', 'schema', `${url}/feature-schema`),
    ],
  };
}
