import { MAX_PAGE_SIZE } from '@metes/api/features';
import { PROBLEM_TYPE } from '@metes/api/media-types';
import { version } from '../../../../../package.json';
import { TYPES } from './documents.ts';
import { DEFAULT_LIMIT } from './items.ts';

const TEXT = { type: 'string' };
const URI = { type: 'string', format: 'uri' };

function parameter(name: string, place: string, description: string, schema: object = TEXT): [string, object] {
  const style = place === 'query' ? { style: 'form', explode: false } : {};
  return [name, { name, in: place, description, required: place === 'path', ...style, schema }];
}

const PARAMETERS = Object.fromEntries([
  parameter('featureId', 'path', "The feature's key"),
  parameter('limit', 'query', 'The size of a page. A larger one is taken as the maximum', {
    type: 'integer',
    minimum: 1,
    maximum: MAX_PAGE_SIZE,
    default: DEFAULT_LIMIT,
  }),
  parameter('cursor', 'query', 'Comes with the `next` link'),
  parameter('bbox', 'query', 'Only features that touch this box, and those without a geometry', {
    type: 'array',
    minItems: 4,
    maxItems: 6,
    items: { type: 'number' },
  }),
  parameter('bbox-crs', 'query', 'The CRS of `bbox`', URI),
  parameter('crs', 'query', 'The CRS of the reply', URI),
  parameter('datetime', 'query', 'An instant or interval. Features have no time of their own, so all match'),
  parameter('f', 'query', 'The format', { type: 'string', enum: ['json', 'geojson'] }),
  parameter('Content-Crs', 'header', 'The CRS of the body'),
  parameter('If-Match', 'header', 'Refuses the request with 412 unless the feature still has this ETag'),
]);

function content(type: keyof typeof TYPES): object {
  return { [TYPES[type]]: { schema: { type: 'object' } } };
}

function operation(summary: string, parameters: readonly string[], success: object): object {
  const failure = { description: 'A problem document', content: { [PROBLEM_TYPE]: {} } };
  return {
    summary,
    parameters: parameters.map((name) => ({ $ref: `#/components/parameters/${name}` })),
    responses: { ...success, default: failure },
  };
}

function read(summary: string, type: keyof typeof TYPES, ...parameters: string[]): { get: object } {
  return { get: operation(summary, [...parameters, 'f'], { 200: { description: summary, content: content(type) } }) };
}

function write(summary: string, parameters: readonly string[], status: number, body?: keyof typeof TYPES): object {
  const requestBody = body && { required: true, content: content(body) };
  return { ...operation(summary, parameters, { [status]: { description: 'Done' } }), requestBody };
}

function collectionPaths(id: string): [string, object][] {
  const path = `/collections/${id}`;
  const changing = ['featureId', 'If-Match', 'Content-Crs'];
  return Object.entries({
    [path]: read('The collection', 'json'),
    [`${path}/schema`]: read('Its fields and geometry', 'schema'),
    [`${path}/feature-schema`]: read('Its GeoJSON features as JSON Schema', 'schema'),
    [`${path}/items`]: {
      ...read('A page of features', 'geojson', 'limit', 'cursor', 'bbox', 'bbox-crs', 'crs', 'datetime'),
      post: write('Add a feature', ['Content-Crs'], 201, 'geojson'),
      options: write('What you may do, in the Allow header', [], 200),
    },
    [`${path}/items/{featureId}`]: {
      ...read('A feature', 'geojson', 'featureId', 'crs'),
      put: write('Replace a feature', changing, 204, 'geojson'),
      patch: write('Change part of a feature', changing, 204, 'patch'),
      delete: write('Delete a feature', ['featureId', 'If-Match'], 204),
      options: write('What you may do, in the Allow header', ['featureId'], 200),
    },
  });
}

/** OpenAPI 3.0, which the standard asks for; the rest of Metes is described in 3.1. */
export function apiDocument(url: string, title: string, layerIds: readonly string[]): object {
  return {
    openapi: '3.0.3',
    info: { title, version },
    servers: [{ url }],
    security: [{ basic: [] }, { bearer: [] }],
    paths: {
      '/': read('The landing page', 'json'),
      '/api': read('This description', 'openapi'),
      '/conformance': read('The conformance classes', 'json'),
      '/collections': read('All collections', 'json'),
      ...Object.fromEntries(layerIds.flatMap(collectionPaths)),
    },
    components: {
      parameters: PARAMETERS,
      securitySchemes: { basic: { type: 'http', scheme: 'basic' }, bearer: { type: 'http', scheme: 'bearer' } },
    },
  };
}
