import { z } from 'zod';
import { commitNumberSchema, featureIdSchema, propertiesSchema, textSchema } from './common.ts';

export const MAX_PAGE_SIZE = 10_000;

const geometryFormatSchema = z.enum(['geojson', 'wkt']).default('geojson');
export type GeometryFormat = z.infer<typeof geometryFormatSchema>;

export const geometryQuerySchema = z.object({ geometry: geometryFormatSchema });

export const pastQuerySchema = geometryQuerySchema.extend({
  version: z.coerce.number().pipe(commitNumberSchema).optional().describe('Read as this commit left it'),
});

export const featureParamsSchema = z.object({ project: z.string(), layer: z.string(), id: textSchema });

/** Only the outer shape: the geometry codecs judge the rest, and name the cause better. */
export const geometrySchema = z
  .union([z.string(), z.looseObject({ type: z.string() })], 'Give WKT, a GeoJSON geometry or null')
  .nullable()
  .describe("ISO WKT or a GeoJSON geometry, in the layer's CRS");
export type WireGeometry = z.infer<typeof geometrySchema>;

export const featureSchema = z.object({
  type: z.literal('Feature'),
  id: featureIdSchema,
  version: commitNumberSchema,
  geometry: geometrySchema,
  properties: propertiesSchema,
});
export type WireFeature = z.infer<typeof featureSchema>;

export const featureCollectionSchema = z.object({
  type: z.literal('FeatureCollection'),
  features: z.array(featureSchema),
  next: z.string().optional().describe('The cursor of the next page'),
});
export type FeatureCollection = z.infer<typeof featureCollectionSchema>;

const BOX_HINT = 'Give minX,minY,maxX,maxY';

export const featureQuerySchema = pastQuerySchema.extend({
  bbox: z
    .string()
    .describe("minX,minY,maxX,maxY in the layer's CRS")
    .transform((text) => text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part))))
    .pipe(z.tuple([z.number(BOX_HINT), z.number(BOX_HINT), z.number(BOX_HINT), z.number(BOX_HINT)], BOX_HINT))
    .refine(([minX, minY, maxX, maxY]) => minX <= maxX && minY <= maxY, BOX_HINT)
    .readonly()
    .optional(),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).default(1000),
  cursor: textSchema.optional(),
});

export const featureReadSchema = z.strictObject({
  ids: z.array(featureIdSchema).max(MAX_PAGE_SIZE),
  version: commitNumberSchema.optional().describe('Read the features as this commit left them'),
  geometry: geometryFormatSchema,
  cursor: z
    .string()
    .regex(/^\d{1,5}$/, 'Give the `next` of the page before')
    .optional(),
});
