import { z } from 'zod';
import { conflictSchema, editProblemSchema, refusalCodeSchema } from './commits.ts';
import { settingConflictSchema } from './setting-changes.ts';

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: refusalCodeSchema.describe('Stable, for programs'),
    detail: z.string().describe('The cause, for people'),
    errors: z.array(editProblemSchema).optional(),
    conflicts: z.array(conflictSchema).optional(),
    settings: z.array(settingConflictSchema).optional().describe('Those that someone else has changed too'),
  })
  .describe('An RFC 9457 problem document');
export type ProblemDocument = z.infer<typeof problemSchema>;
