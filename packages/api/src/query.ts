import { FILTER_OPERATORS, type Filter } from '@metes/model';
import { z } from 'zod';
import { boxSchema, featureIdSchema, textSchema, valueSchema } from './common.ts';
import { featureSchema, MAX_PAGE_SIZE } from './features.ts';

const MAX_IDS = 100_000;

export const filterSchema: z.ZodType<Filter, Filter> = z
  .lazy(() =>
    z.union(
      [
        z.strictObject({ field: z.string(), op: z.enum(FILTER_OPERATORS), value: valueSchema.optional() }),
        z.strictObject({ and: z.array(filterSchema).max(100).readonly() }),
        z.strictObject({ or: z.array(filterSchema).max(100).readonly() }),
        z.strictObject({ not: filterSchema }),
        z.strictObject({ ids: z.array(featureIdSchema).max(MAX_IDS).readonly() }),
        z.strictObject({ search: textSchema.max(200) }),
      ],
      'Give {field, op, value}, {and}, {or}, {not}, {ids} or {search}',
    ),
  )
  .meta({ id: 'Filter' });

const matching = { filter: filterSchema.optional(), bbox: boxSchema.optional() };

export const tableQuerySchema = z.strictObject({
  ...matching,
  sort: z
    .array(
      z.strictObject({
        field: z.string().nullable().describe('Null for the id'),
        descending: z.boolean().optional(),
        natural: z.boolean().optional().describe('Orders text as people do: accents beside their letters, 2 before 10'),
      }),
    )
    .max(10)
    .readonly()
    .default([]),
  offset: z.int().min(0).default(0),
  limit: z.int().min(0).max(MAX_PAGE_SIZE).default(100),
  geometry: z.enum(['none', 'geojson', 'wkt']).default('none'),
  count: z.boolean().default(true).describe('False spares counting the matches again for each page'),
});
export type TableQuery = z.input<typeof tableQuerySchema>;

export const tablePageSchema = z.object({
  count: z.int().optional().describe('Of all matches'),
  features: z.array(featureSchema),
  nextOffset: z.int().optional().describe('Where to go on, if large features ended the page before its limit'),
});
export type TablePage = z.infer<typeof tablePageSchema>;

export const idQuerySchema = z.strictObject({
  ...matching,
  limit: z.int().min(1).max(MAX_IDS).default(MAX_IDS),
  cursor: textSchema.optional(),
});

export const idPageSchema = z.object({
  ids: z.array(featureIdSchema),
  next: z.string().optional().describe('The cursor of the next page'),
});
export type IdPage = z.infer<typeof idPageSchema>;

export const fieldValuesSchema = z.object({
  values: z.array(z.object({ value: valueSchema, count: z.int() })).describe('The 100 most common, in order of value'),
  more: z.boolean(),
  quantiles: z.array(z.number()).nullable().describe('Of a number: the least value, each hundredth, and the greatest'),
});
export type FieldValues = z.infer<typeof fieldValuesSchema>;
