import { z } from 'zod';
import { noContentSchema } from '../common.ts';
import { geometryQuerySchema } from '../features.ts';
import {
  addedLayerSchema,
  changedLayerSchema,
  fieldChangeSchema,
  layerChangeSchema,
  layerDetailSchema,
  layerListSchema,
  layerParamsSchema,
  layerSchema,
  newFieldSchema,
} from '../layers.ts';
import { projectParamsSchema } from '../projects.ts';
import { fieldValuesSchema } from '../query.ts';
import { breachListSchema, checkQuerySchema, checkReplySchema, checkSchema } from '../rules.ts';

export const LAYER_ROUTES = {
  'GET /api/projects/:project/layers': {
    summary: 'List layers, topmost first',
    params: projectParamsSchema,
    response: { 200: layerListSchema },
  },
  'POST /api/projects/:project/layers': {
    summary: 'Create a layer, or attach an existing table as one',
    params: projectParamsSchema,
    body: addedLayerSchema,
    response: { 201: layerDetailSchema },
  },
  'GET /api/projects/:project/layers/:layer': {
    summary: 'Read a layer',
    params: layerParamsSchema,
    response: { 200: layerDetailSchema },
  },
  'PATCH /api/projects/:project/layers/:layer': {
    summary: "Change a layer's settings",
    description: 'An editor may change the style; everything else takes an admin.',
    params: layerParamsSchema,
    body: layerChangeSchema,
    response: { 200: changedLayerSchema },
  },
  'DELETE /api/projects/:project/layers/:layer': {
    summary: 'Delete a layer with its history, and its table unless that is attached',
    params: layerParamsSchema,
    response: { 204: noContentSchema },
  },
  'POST /api/projects/:project/layers/:layer/check': {
    summary: "Check a layer's saved features against its rules",
    description: 'Follow `next` until there is none: a page may hold no findings.',
    params: layerParamsSchema,
    querystring: checkQuerySchema,
    body: checkSchema,
    response: { 200: checkReplySchema },
  },
  'GET /api/projects/:project/breaches': {
    summary: 'List the breaches that other programs have made, and that nobody has mended',
    params: projectParamsSchema,
    querystring: geometryQuerySchema,
    response: { 200: breachListSchema },
  },
  'GET /api/projects/:project/layers/:layer/fields/:field/values': {
    summary: "A field's most common values, and the spread of a number",
    params: layerParamsSchema.extend({ field: z.string() }),
    response: { 200: fieldValuesSchema },
  },
  'POST /api/projects/:project/layers/:layer/fields': {
    summary: 'Add a field',
    params: layerParamsSchema,
    body: newFieldSchema,
    response: { 201: layerSchema },
  },
  'PATCH /api/projects/:project/layers/:layer/fields/:field': {
    summary: 'Rename a field or change its rules',
    params: layerParamsSchema.extend({ field: z.string() }),
    body: fieldChangeSchema,
    response: { 200: layerSchema },
  },
  'DELETE /api/projects/:project/layers/:layer/fields/:field': {
    summary: 'Drop a field with its values and their history',
    params: layerParamsSchema.extend({ field: z.string() }),
    response: { 200: layerSchema },
  },
} as const;
