import { TOOLS } from '@metes/edits/tools/registry';
import type { RefusalCode } from '@metes/refusals';
import { z } from 'zod';
import { boxSchema, commitNumberSchema, featureIdSchema, propertiesSchema, textSchema, valueSchema } from './common.ts';
import { geometrySchema } from './features.ts';
import { exceptionsSchema, findingSchema } from './rules.ts';

const values = { geometry: geometrySchema.optional(), properties: propertiesSchema.nullish() };
const target = { layer: z.string(), id: featureIdSchema, baseVersion: commitNumberSchema.optional() };

const toolEditSchema = z.strictObject({
  op: z.literal('tool'),
  layer: z.string(),
  ids: z.array(featureIdSchema).min(1),
  baseVersion: commitNumberSchema.optional().describe('The tool works on the features as this commit left them'),
  tool: z.enum(TOOLS.map(({ id }) => id)),
  args: z.record(z.string(), z.unknown()).optional().describe('Those of /api/geometry/TOOL, less `geometry`'),
  topological: z
    .boolean()
    .optional()
    .describe('What lies on a boundary that moves follows it, in the layers that you may edit'),
  avoidOverlap: z
    .boolean()
    .optional()
    .describe('Changed polygons are cut back to what the rest of their layer leaves free'),
});
export type ToolEdit = z.infer<typeof toolEditSchema>;

const editSchema = z.discriminatedUnion('op', [
  z.strictObject({
    op: z.literal('insert'),
    layer: z.string(),
    id: featureIdSchema
      .optional()
      .describe(
        'A draft id, starting with "new-", by which later edits of the batch can name the feature. Or its key, if the table does not number its rows',
      ),
    ...values,
  }),
  z.strictObject({ op: z.literal('update'), ...target, ...values }),
  z.strictObject({ op: z.literal('delete'), ...target }),
  toolEditSchema,
]);
export type WireEdit = z.infer<typeof editSchema>;

export const onConflictSchema = z.enum(['overwrite', 'reject']);
export type OnConflict = z.infer<typeof onConflictSchema>;

export const seenCommitSchema = commitNumberSchema
  .optional()
  .describe('Replace only what was written up to this commit; anything later is a 409');

export const messageSchema = textSchema.max(10_000);

export const newCommitSchema = z.strictObject({
  edits: z.array(editSchema).min(1),
  message: messageSchema.optional(),
  onConflict: z
    .enum([...onConflictSchema.options, 'rebase'])
    .optional()
    .describe('With "rebase", a tool is run on what has become of its features since its base version'),
  exceptions: exceptionsSchema,
  dryRun: z.boolean().optional(),
});
export type NewCommit = z.infer<typeof newCommitSchema>;

/** Left open in the API's description, since later releases add codes. */
export const refusalCodeSchema = z.string() as z.ZodType<RefusalCode>;

export const editProblemSchema = z.object({
  edit: z.int().describe('The index in the batch'),
  layer: z.string().optional(),
  id: featureIdSchema.optional(),
  field: z.string().optional(),
  code: refusalCodeSchema,
  detail: z.string(),
  rule: z.string().optional().describe('The id of the rule that it breaks'),
  ruleLayer: z.string().optional().describe('The layer that has that rule'),
  other: featureIdSchema.optional().describe('Another feature of the breach'),
  geometry: geometrySchema.optional().describe('Where the breach is, in the CRS of `ruleLayer`'),
  finding: findingSchema.omit({ rule: true, geometry: true, detail: true }).optional().describe('As a check gives it'),
});
export type EditProblem = z.infer<typeof editProblemSchema>;

export const conflictSchema = z.object({
  edit: z.int(),
  layer: z.string(),
  id: featureIdSchema,
  kind: z.enum(['attribute', 'geometry', 'deleted']),
  field: z.string().nullable(),
  base: valueSchema,
  theirs: valueSchema,
  mine: valueSchema.describe('Null for a delete. For the kind "deleted": the geometry and properties of the update'),
  commit: commitNumberSchema.nullable().describe('The commit that wrote theirs'),
  author: z.string().nullable(),
  time: z.iso.datetime().nullable(),
  message: z.string().nullable(),
  coauthors: z.array(z.string()).optional().describe('Others who wrote a part of theirs'),
  kept: z.literal(true).optional().describe('Theirs stays. A split or merge was made without knowing of it'),
  cause: z
    .object({ layer: z.string(), id: featureIdSchema })
    .optional()
    .describe('The deleted feature whose foreign key takes this one with it'),
});
export type Conflict = z.infer<typeof conflictSchema>;

const countsSchema = z.object({ insert: z.int(), update: z.int(), delete: z.int() });

const commitPreviewSchema = z.object({
  head: commitNumberSchema.describe('Send it as `seenCommit`, and nothing newer is replaced'),
  layers: z.array(z.object({ layer: z.string(), counts: countsSchema })),
  authors: z.array(z.string()).describe('The other people whose values it replaces'),
  count: z.int().describe('Of the values that it replaces'),
  replaced: z.array(conflictSchema).describe('The first 200, conflicts first'),
});
export type CommitPreview = z.infer<typeof commitPreviewSchema>;

export const commitReplySchema = z.object({
  commit: commitNumberSchema
    .nullable()
    .describe('Null for a dry run, and for a revert or restore that had nothing to change'),
  results: z
    .array(
      z.object({
        id: featureIdSchema.nullable(),
        version: commitNumberSchema.nullable(),
        ids: z.array(featureIdSchema.nullable()).optional().describe('Of a tool: the features that it changed or made'),
      }),
    )
    .describe('One for each edit. Both are null for a new feature that was not stored'),
  conflicts: z.array(conflictSchema),
  warnings: z.array(editProblemSchema),
  preview: commitPreviewSchema.optional().describe('In the dry run of a revert or restore'),
});
export type CommitReply = z.infer<typeof commitReplySchema>;

export const commitSummarySchema = z.object({
  commit: commitNumberSchema,
  author: z.string(),
  coauthors: z.array(z.string()).optional().describe('Those whose edits the author saved in a shared edit session'),
  time: z.iso.datetime(),
  message: z.string(),
  outside: z.literal(true).optional().describe('Another program made it'),
  exceptions: exceptionsSchema.describe('The rules that an admin let it break'),
});
export type CommitSummary = z.infer<typeof commitSummarySchema>;

export const commitQuerySchema = z.object({
  after: z.coerce.number().pipe(commitNumberSchema).default(0),
  before: z.coerce.number().pipe(commitNumberSchema).optional(),
  order: z.enum(['oldest', 'newest']).default('oldest'),
  author: textSchema.optional(),
  layer: textSchema.optional(),
  wait: z.coerce.number().min(0).max(60).default(0).describe('Seconds to wait for a commit after `after`'),
  details: z.stringbool().default(false).describe('Adds what each commit touched'),
  limit: z.coerce.number().int().min(1).max(1000).default(1000),
});

const touchedLayerSchema = z.object({
  layer: z.string(),
  counts: countsSchema,
  written: z.array(featureIdSchema).nullable().describe('Null, like `deleted`, if more than 1,000 features changed'),
  deleted: z.array(featureIdSchema).nullable(),
  box: boxSchema.nullable().describe("Covers the features before and after, in the layer's CRS"),
});
export type TouchedLayer = z.infer<typeof touchedLayerSchema>;

export const commitDetailSchema = commitSummarySchema.extend({
  layers: z.array(touchedLayerSchema),
  conflicts: z.array(conflictSchema).describe('Geometries are WKT'),
  breaches: z
    .array(findingSchema)
    .optional()
    .describe('Those of another program, or under an exception. Geometries are WKT'),
});
export type CommitDetail = z.infer<typeof commitDetailSchema>;

export const commitListSchema = z.object({
  commits: z.array(commitSummarySchema.extend({ layers: z.array(touchedLayerSchema).optional() })),
  next: commitNumberSchema.optional().describe('The `after` of the next page, or with order=newest its `before`'),
});
export type CommitList = z.infer<typeof commitListSchema>;

export const commitLimitsSchema = z.object({ maxEdits: z.int(), maxCommitBytes: z.int(), maxVertices: z.int() });
export type CommitLimits = z.infer<typeof commitLimitsSchema>;
