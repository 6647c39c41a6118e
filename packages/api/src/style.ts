import { type LayerStyle, MARKER_SHAPES } from '@metes/model';
import { z } from 'zod';
import { textSchema, valueSchema } from './common.ts';

const colourSchema = z.string().regex(/^#[0-9a-fA-F]{6}([0-9a-fA-F]{2})?$/, 'Give a colour like #336699 or #33669980');

const symbolSchema = z.strictObject({
  fill: colourSchema.optional(),
  stroke: colourSchema.optional(),
  strokePixels: z.number().min(0).max(100).optional(),
  marker: z.enum(MARKER_SHAPES).optional(),
  markerPixels: z.number().min(0).max(200).optional(),
});

const classSchema = z.strictObject({
  label: textSchema.optional(),
  value: valueSchema.optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  symbol: symbolSchema,
  hidden: z.boolean().optional(),
});

export const styleSchema: z.ZodType<LayerStyle, LayerStyle> = z.strictObject({
  type: z.enum(['single', 'categorized', 'graduated']),
  symbol: symbolSchema,
  field: textSchema.optional(),
  classes: z.array(classSchema).max(1000).readonly().optional(),
  grading: z
    .strictObject({ count: z.int().min(1).max(1000), method: z.enum(['quantile', 'even']), ramp: textSchema })
    .optional(),
  labelField: textSchema.optional(),
  rotationField: textSchema.optional(),
  offsetField: textSchema.optional(),
});
