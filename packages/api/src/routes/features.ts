import { z } from 'zod';
import { boxSchema } from '../common.ts';
import {
  featureCollectionSchema,
  featureParamsSchema,
  featureQuerySchema,
  featureReadSchema,
  featureSchema,
  pastQuerySchema,
} from '../features.ts';
import { layerParamsSchema } from '../layers.ts';
import { DEEPEST_ZOOM, MOST_TILES_ASKED } from '../overview.ts';
import { idPageSchema, idQuerySchema, tablePageSchema, tableQuerySchema } from '../query.ts';

const tileSchema = z.strictObject({
  z: z.int().min(0).max(DEEPEST_ZOOM),
  x: z.int(),
  y: z.int(),
  tag: z.int().optional(),
});
const tilesSchema = z.strictObject({ tiles: z.array(tileSchema).min(1).max(MOST_TILES_ASKED).readonly() });
const densitySchema = z.strictObject({ bbox: boxSchema, limit: z.int().min(1).max(1_000_000) });

/** The overview routes serve the page alone, so they are hidden from the API's description. */
export const FEATURE_ROUTES = {
  'GET /api/projects/:project/layers/:layer/features': {
    summary: 'Read features, page by page',
    params: layerParamsSchema,
    querystring: featureQuerySchema,
    response: { 200: featureCollectionSchema },
  },
  'POST /api/projects/:project/layers/:layer/features/read': {
    summary: 'Read features by id, leaving out those that do not exist',
    description: 'While the reply has a `next`, send the same request with it as `cursor`.',
    params: layerParamsSchema,
    body: featureReadSchema,
    response: { 200: featureCollectionSchema },
  },
  'GET /api/projects/:project/layers/:layer/features/:id': {
    summary: 'Read a feature',
    params: featureParamsSchema,
    querystring: pastQuerySchema,
    response: { 200: featureSchema },
  },
  'POST /api/projects/:project/layers/:layer/features/query': {
    summary: 'Read a page of a sorted and filtered table',
    params: layerParamsSchema,
    body: tableQuerySchema,
    response: { 200: tablePageSchema },
  },
  'POST /api/projects/:project/layers/:layer/features/ids': {
    summary: 'List the ids of the features that match a filter',
    params: layerParamsSchema,
    body: idQuerySchema,
    response: { 200: idPageSchema },
  },
  'POST /api/projects/:project/layers/:layer/overview/count': {
    hide: true,
    params: layerParamsSchema,
    body: densitySchema,
    response: { 200: z.object({ count: z.int() }) },
  },
  'POST /api/projects/:project/layers/:layer/overview/tiles': {
    hide: true,
    params: layerParamsSchema,
    body: tilesSchema,
  },
} as const;
