import { z } from 'zod';
import { commitSummarySchema, conflictSchema, messageSchema, onConflictSchema, seenCommitSchema } from './commits.ts';
import { commitNumberSchema, featureIdSchema } from './common.ts';
import { featureSchema, geometryQuerySchema } from './features.ts';
import { exceptionsSchema } from './rules.ts';

const numberInQuery = z.coerce.number().pipe(commitNumberSchema);
const limit = z.coerce.number().int().min(1).max(1000).default(100);

export const commitParamsSchema = z.object({ project: z.string(), commit: numberInQuery });

const diff = {
  op: z.enum(['insert', 'update', 'delete']),
  before: featureSchema.nullable(),
  after: featureSchema.nullable(),
};

export const changeQuerySchema = geometryQuerySchema.extend({
  limit,
  cursor: z
    .string()
    .regex(/^\d{1,18}(\.\d{0,18})?$/)
    .optional(),
});

export const changeListSchema = z.object({
  changes: z.array(z.object({ layer: z.string(), id: featureIdSchema, ...diff })),
  next: z.string().optional().describe('The cursor of the next page'),
});
export type ChangeList = z.infer<typeof changeListSchema>;

export const featureHistoryQuerySchema = geometryQuerySchema.extend({ limit, before: numberInQuery.optional() });

export const featureHistorySchema = z.object({
  history: z.array(commitSummarySchema.extend(diff)).describe('Newest first'),
  next: commitNumberSchema.optional().describe('The `before` of the next page'),
});
export type FeatureHistory = z.infer<typeof featureHistorySchema>;

const saving = {
  onConflict: onConflictSchema.optional(),
  seenCommit: seenCommitSchema,
  message: messageSchema.optional(),
  exceptions: exceptionsSchema,
  dryRun: z.boolean().optional(),
};

export const revertSchema = z.strictObject(saving).nullish();
export type Revert = z.infer<typeof revertSchema>;

export const restoreSchema = z
  .strictObject({
    ...saving,
    version: commitNumberSchema.optional().describe('Without it, a deleted feature as it last was'),
  })
  .nullish();

/** The commit is the one that overwrote you, and `conflict.theirs` is your value. */
const noticeSchema = commitSummarySchema.extend({
  id: z.int(),
  conflict: conflictSchema.describe('Geometries are WKT'),
  deleted: z.boolean().describe('Whether the commit deleted the feature'),
  late: z.boolean().describe('Whether it saved an edit of yours that you were taking back'),
});
export type Notice = z.infer<typeof noticeSchema>;

export const noticeListSchema = z.object({
  count: z.int(),
  notices: z.array(noticeSchema).describe('The newest 200'),
  commits: z
    .array(z.object({ commit: commitNumberSchema, count: z.int() }))
    .describe('How many each commit of `notices` has in all'),
});
export type NoticeList = z.infer<typeof noticeListSchema>;

const noticeChoiceSchema = z.strictObject({
  ids: z.array(z.int32()).min(1).max(10_000).optional(),
  commit: commitNumberSchema.optional().describe('All of your notices of this commit'),
});
export type NoticeChoice = z.infer<typeof noticeChoiceSchema>;

export const dismissNoticesSchema = noticeChoiceSchema.describe('Without either, all');

export const restoreNoticesSchema = noticeChoiceSchema
  .extend(saving)
  .refine(({ ids, commit }) => (ids ?? commit) !== undefined, 'Give `ids` or `commit`');

const relativesSchema = z.array(z.object({ id: featureIdSchema, commit: commitNumberSchema }));

export const lineageSchema = z.object({
  parents: relativesSchema.describe('The feature that it was split from, and those that were merged into it'),
  children: relativesSchema.describe('The pieces that were split from it, and the feature that it was merged into'),
});
export type Lineage = z.infer<typeof lineageSchema>;
