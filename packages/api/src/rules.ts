import { RULE_TYPES, SEVERITIES } from '@metes/model';
import { z } from 'zod';
import { commitNumberSchema, featureIdSchema, textSchema } from './common.ts';
import { geometryQuerySchema, geometrySchema } from './features.ts';
import { filterSchema } from './query.ts';

const ruleIdSchema = textSchema.min(1).max(200);
const sizeSchema = z.number().min(0).max(1e12);

const ruleSchema = z.strictObject({
  id: ruleIdSchema,
  type: z.enum(RULE_TYPES),
  layer: textSchema.optional().describe('The layer that it holds the features against'),
  severity: z.enum(SEVERITIES).optional().describe('An error, the default, stops a save'),
  filter: filterSchema.optional().describe('Only these features of its own layer count'),
  tolerance: sizeSchema.max(1000).optional().describe("In the layer's units, or in metres if those are degrees"),
  upTo: sizeSchema.optional().describe('A larger gap or sliver, or a loose end that is farther from a line, is none'),
  allowHoles: z.boolean().optional().describe('A hole within one feature is no gap'),
});

export const rulesSchema = z.array(ruleSchema).max(50).readonly();

const exceptionSchema = z.strictObject({
  layer: textSchema.describe('The layer that has the rule'),
  rule: ruleIdSchema,
  reason: textSchema.trim().min(1).max(2000),
});
export type RuleException = z.infer<typeof exceptionSchema>;

export const exceptionsSchema = z
  .array(exceptionSchema)
  .max(100)
  .readonly()
  .optional()
  .describe('The rules that the commit may break. It takes an admin of the project');

export const findingSchema = z.object({
  key: z.string().describe('The same whenever this breach is found'),
  layer: z.string().describe('The layer that has the rule'),
  rule: z.string(),
  severity: z.enum(SEVERITIES),
  ids: z.array(featureIdSchema).readonly().describe('The features at fault or, for a gap, those around it'),
  other: featureIdSchema.optional().describe('The feature of the layer that the rule names, if one is at fault too'),
  geometry: geometrySchema.describe('Where it is, in the CRS of `layer`'),
  size: z.number().nullable().describe('An area, a length, a distance or a count. Null if it is too far to measure'),
  miss: z.number().optional().describe('By how much an end or a point misses'),
  amount: z.string().describe('The size for people'),
  spot: z.string().optional().describe('Which end or point of its feature it is about'),
  detail: z.string(),
});
export type Finding = z.infer<typeof findingSchema>;

const cursor = textSchema.max(2000).optional().describe('The `next` of the page before');

export const checkQuerySchema = geometryQuerySchema.extend({ cursor });

export const checkSchema = z
  .strictObject({ rules: rulesSchema.optional().describe("In place of the layer's own"), cursor })
  .nullish();

export const checkReplySchema = z.object({
  findings: z.array(findingSchema).describe('Errors first, then rule by rule, and the largest first'),
  checked: z.int().describe('How many features this page has looked at'),
  next: z.string().optional(),
});
export type CheckReply = z.infer<typeof checkReplySchema>;

export const breachListSchema = z.object({
  findings: z.array(findingSchema.extend({ commit: commitNumberSchema })).describe('The newest 200'),
});
