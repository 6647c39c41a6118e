import { FIELD_TYPES } from '@metes/model';
import { z } from 'zod';
import { featureIdSchema, nameSchema, slugSchema, textSchema } from './common.ts';
import { crsCodeSchema } from './crs.ts';
import { EXPORT_FORMAT_IDS } from './export-formats.ts';
import { layerDetailSchema } from './layers.ts';
import type { ProblemDocument } from './problem.ts';

const transferWarningSchema = z.object({
  code: z.string(),
  detail: z.string(),
  layer: z.string().optional(),
  field: z.string().optional(),
  count: z.int().optional().describe('How often it occurred'),
  ids: z.array(featureIdSchema).optional().describe('The first 1,000 features that it concerns'),
});
export type TransferWarning = z.infer<typeof transferWarningSchema>;

const fieldChoiceSchema = z.strictObject({
  source: z.string().describe('As the preview names the field'),
  name: nameSchema.optional(),
  type: z.enum(FIELD_TYPES).optional(),
  skip: z.boolean().optional(),
});
export type FieldChoice = z.infer<typeof fieldChoiceSchema>;

const layerChoiceSchema = z.strictObject({
  source: z.string().describe('As the preview names the layer'),
  layer: slugSchema.optional(),
  name: nameSchema.optional(),
  mode: z.enum(['create', 'append']).optional(),
  crs: crsCodeSchema.optional(),
  fields: z.array(fieldChoiceSchema).optional(),
});
export type LayerChoice = z.infer<typeof layerChoiceSchema>;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

export const previewQuerySchema = z.object({
  filename: textSchema.min(1).max(1000).default('import'),
  upload: z.string().max(100).optional().describe('From a preview, in place of the bytes'),
  encoding: z.string().max(40).optional().describe('Such as utf-8, windows-1252 or big5'),
  decimal: z.enum(['point', 'comma']).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  x: textSchema.optional().describe('The coordinate columns of a CSV, if their names do not tell'),
  y: textSchema.optional(),
  columns: z
    .string()
    .regex(/^[Pp]?([Nn][Ee]|[Ee][Nn])[Zz]?[Dd]?$/, 'Give an order like PNEZD, PENZD or ENZ')
    .optional()
    .describe('The order of a survey point file without column names, such as PNEZD'),
});
export type PreviewQuery = z.infer<typeof previewQuerySchema>;

export const importQuerySchema = previewQuerySchema.extend({
  layer: slugSchema.optional().describe('The id of a new layer, or of one to append to'),
  mode: layerChoiceSchema.shape.mode.describe('Refuses the import if it would do the other'),
  crs: crsCodeSchema.optional().describe("Of the file's coordinates, whatever the file says"),
  outsideCrs: z
    .enum(['warn', 'refuse'])
    .optional()
    .describe('What to do if the coordinates do not suit their CRS; `warn` unless given'),
  inexact: z
    .enum(['warn', 'refuse'])
    .optional()
    .describe("What to do if converting to the layer's CRS may be off by more than a metre; `warn` unless given"),
  source: z.string().optional().describe('Takes only this layer of the file'),
  layers: z
    .string()
    .transform(parseJson)
    .pipe(z.array(layerChoiceSchema).min(1))
    .optional()
    .describe('JSON: [{source, layer?, name?, mode?, crs?, fields?: [{source, name?, type?, skip?}]}]'),
});
export type ImportQuery = z.infer<typeof importQuerySchema>;

const sourceLayerSchema = z.object({
  source: z.string(),
  format: z.string(),
  featureCount: z.int(),
  geometryType: z.string().nullable(),
  crs: z.string().nullable().describe('Null if it has to be given'),
  crsName: z.string().optional(),
  encoding: z.string().nullable().describe('Null if the format has only one'),
  fields: z.array(z.object({ name: z.string(), type: z.enum(FIELD_TYPES), samples: z.array(z.string()) })),
  warnings: z.array(transferWarningSchema),
});
export type SourceLayer = z.infer<typeof sourceLayerSchema>;

export const previewSchema = z.object({ upload: z.string(), layers: z.array(sourceLayerSchema) });
export type Preview = z.infer<typeof previewSchema>;

export const importReplySchema = z.object({
  commit: z.int(),
  layers: z.array(layerDetailSchema.extend({ imported: z.int().describe('How many features were added') })),
  warnings: z.array(transferWarningSchema),
});
export type ImportReply = z.infer<typeof importReplySchema>;

export interface ImportProgress {
  readonly step: 'waiting' | 'reading' | 'loading' | 'finishing';
  /** Features. */
  readonly done: number;
  readonly total?: number;
}

/** A line of the reply to an import that accepts `application/x-ndjson`. The last is a result or a problem. */
export type ImportEvent = { progress: ImportProgress } | { result: ImportReply } | { problem: ProblemDocument };

export const exportQuerySchema = z.object({
  format: z.enum(EXPORT_FORMAT_IDS),
  crs: crsCodeSchema.optional().describe("Defaults to the layer's; KML is always in WGS 84"),
});

export const exportRequestSchema = exportQuerySchema.extend({ ids: z.array(featureIdSchema).optional() }).strict();
export type ExportRequest = z.infer<typeof exportRequestSchema>;
