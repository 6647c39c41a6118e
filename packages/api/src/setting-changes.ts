import { z } from 'zod';
import { valueSchema } from './common.ts';

export const settingConflictSchema = z.object({
  path: z.string().describe('Like style.symbol.fill'),
  base: valueSchema,
  theirs: valueSchema,
  mine: valueSchema,
});

const choiceSchema = z.object({ path: z.string(), theirs: valueSchema, keep: z.enum(['mine', 'theirs']) });

/** What a PATCH of settings takes besides them. `seen` is the thing as it was read, so it may have more members. */
export function basedOn<Seen extends z.ZodType>(
  seen: Seen,
): { base: z.ZodOptional<Seen>; choices: z.ZodOptional<z.ZodArray<typeof choiceSchema>> } {
  return {
    base: seen.optional().describe('What you saw. Changes that others have made since are then kept, or are a 409'),
    choices: z
      .array(choiceSchema)
      .max(10_000)
      .optional()
      .describe('Answers to the `settings` of that 409, each with `keep`'),
  };
}
