import { DUPLICATE_POLICIES, FIELD_TYPES, MERGE_POLICIES, SPLIT_POLICIES } from '@metes/model';
import { z } from 'zod';
import { boxSchema, nameSchema, slugSchema, textSchema, valueSchema } from './common.ts';
import { crsCodeSchema } from './crs.ts';
import { rulesSchema } from './rules.ts';
import { basedOn } from './setting-changes.ts';
import { styleSchema } from './style.ts';

export const layerParamsSchema = z.object({ project: z.string(), layer: z.string() });

export const newFieldSchema = z.strictObject({
  name: textSchema.min(1).max(200),
  type: z.enum(FIELD_TYPES),
  required: z.boolean().optional(),
  unique: z.boolean().optional(),
  default: valueSchema.optional(),
  min: z.number().optional(),
  max: z.number().optional(),
  length: z.int().min(1).optional(),
  values: z.array(valueSchema).min(1).max(10_000).readonly().optional(),
  references: slugSchema.optional().describe('The layer whose keys it holds: a foreign key'),
  splitPolicy: z.enum(SPLIT_POLICIES).optional(),
  mergePolicy: z.enum(MERGE_POLICIES).optional(),
  duplicatePolicy: z.enum(DUPLICATE_POLICIES).optional(),
});

const { name, required, unique, min, max, length, values, splitPolicy, mergePolicy, duplicatePolicy } =
  newFieldSchema.shape;

export const fieldPatchSchema = newFieldSchema
  .omit({ type: true, references: true })
  .extend({
    name: name.optional(),
    required: required.nullable(),
    unique: unique.nullable(),
    min: min.nullable(),
    max: max.nullable(),
    length: length.nullable(),
    values: values.nullable(),
    splitPolicy: splitPolicy.nullable(),
    mergePolicy: mergePolicy.nullable(),
    duplicatePolicy: duplicatePolicy.nullable(),
  })
  .describe('Null removes a rule');
export type FieldPatch = z.infer<typeof fieldPatchSchema>;

const fieldSchema = newFieldSchema.extend({
  readOnly: z.boolean().optional(),
  generatedDefault: z.boolean().optional(),
});

const capabilitiesSchema = z.strictObject({
  insert: z.boolean(),
  updateGeometry: z.boolean(),
  updateAttributes: z.boolean(),
  delete: z.boolean(),
});

const settings = {
  name: nameSchema,
  readOnly: z.boolean(),
  capabilities: capabilitiesSchema,
  transactionGroup: nameSchema.nullable(),
  requireValid: z.boolean(),
  precision: z.number().positive().nullable(),
  style: styleSchema.nullable(),
  rules: rulesSchema,
};

export const layerPatchSchema = z.strictObject({ ...settings, capabilities: capabilitiesSchema.partial() }).partial();
export type LayerPatch = z.infer<typeof layerPatchSchema>;

const ignored = z.unknown().optional().describe('Ignored, so that a layer that was read can be sent as a new one');

const newLayerSchema = layerPatchSchema.extend({
  identity: ignored,
  renames: ignored,
  keyName: ignored,
  keyType: ignored,
  id: slugSchema,
  geometryType: z
    .string()
    .max(40)
    .nullable()
    .describe('A WKT type name with its dimensions, GEOMETRY for mixed types, or null for a plain table'),
  crs: crsCodeSchema.nullish().describe("Defaults to the project's"),
  fields: z.array(newFieldSchema).max(1000).readonly().optional(),
});
export type NewLayer = z.infer<typeof newLayerSchema>;

const attachedLayerSchema = layerPatchSchema.extend({
  id: slugSchema,
  table: textSchema.min(1).max(300).describe('schema.name of an existing table or view. It takes a site admin'),
  geometryColumn: textSchema.optional().describe('Defaults to the first'),
  crs: crsCodeSchema.nullish().describe('Needed only if the table has no SRID'),
});
export type AttachedLayer = z.infer<typeof attachedLayerSchema>;

/** A plain union would say only that neither fits, so the body is judged as the one that it sets out to be. */
export const addedLayerSchema = z.union([newLayerSchema, attachedLayerSchema], {
  error: ({ input }) => {
    const meant =
      typeof input === 'object' && input !== null && 'table' in input ? attachedLayerSchema : newLayerSchema;
    const issues = meant.safeParse(input).error?.issues.slice(0, 3) ?? [];
    return issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': ')).join('; ');
  },
});

export const layerSchema = z.object({
  id: z.string(),
  ...settings,
  identity: z.string().optional().describe('A later layer of the same id has another'),
  renames: z
    .array(z.tuple([z.string(), z.string().nullable()]).readonly())
    .readonly()
    .optional()
    .describe('Of its fields, oldest first: the old name and the new one, or null for a field that was dropped'),
  table: z.string().describe('schema.name'),
  attached: z.boolean().optional().describe('Its table existed before it, and stays when the layer is deleted'),
  geography: z.boolean().optional().describe('Its column is a geography, whose edges take the short way round'),
  readOnlyReason: z.string().optional().describe('Why its table cannot be edited'),
  geometryType: z.string().nullable(),
  crs: z.string().nullable(),
  fields: z.array(fieldSchema).readonly(),
  keyName: z.string().describe('The name of its key, by which filters, sorting and exports know the ids'),
  keyType: z.enum(['integer', 'text']),
});
export type LayerInfo = z.infer<typeof layerSchema>;

export const layerListSchema = z.object({ layers: z.array(layerSchema) });

export const layerDetailSchema = layerSchema.extend({ featureCount: z.int(), extent: boxSchema.nullable() });
export type LayerDetail = z.infer<typeof layerDetailSchema>;

const seenLayerSchema = layerSchema.pick({ identity: true, renames: true });

export const layerChangeSchema = layerPatchSchema.extend(
  basedOn(z.object({ ...layerPatchSchema.shape, ...seenLayerSchema.shape })),
);
export type LayerChange = z.infer<typeof layerChangeSchema>;

export const fieldChangeSchema = fieldPatchSchema
  .extend(basedOn(z.object({ ...fieldPatchSchema.shape, ...seenLayerSchema.shape })))
  .describe("Null removes a rule. `base` is the field; with its layer's `renames` in it, a new name is followed");
export type FieldChange = z.infer<typeof fieldChangeSchema>;

export const changedLayerSchema = layerDetailSchema.extend({
  warnings: z.array(z.object({ code: z.string(), detail: z.string() })).optional(),
});
