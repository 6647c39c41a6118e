import { z } from 'zod';
import { messageSchema, onConflictSchema, seenCommitSchema } from './commits.ts';
import { commitNumberSchema } from './common.ts';
import { exceptionsSchema } from './rules.ts';

const sessionSummarySchema = z.object({
  owner: z.string(),
  updated: z.iso.datetime(),
  edits: z.int().describe('Unsaved edits that stand'),
  setAside: z.int(),
  layers: z.array(z.string()),
});
export type SessionSummary = z.infer<typeof sessionSummarySchema>;

export const sessionListSchema = z.object({ sessions: z.array(sessionSummarySchema) });

export const saveSchema = z.strictObject({
  layers: z
    .array(z.string())
    .max(10_000)
    .readonly()
    .optional()
    .describe('All by default. Layers that share a transaction group or an edit with these are saved too'),
  message: messageSchema.optional(),
  onConflict: onConflictSchema.optional(),
  seenCommit: seenCommitSchema,
  seenGround: commitNumberSchema
    .optional()
    .describe(
      'A later commit that has reshaped what the edits were fitted to is a 409. With "reject", each edit has its own',
    ),
  exceptions: exceptionsSchema,
  dryRun: z.boolean().optional(),
});
export type SaveRequest = z.infer<typeof saveSchema>;
