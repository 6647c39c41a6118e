import type { FeatureId, Properties, Value } from '@metes/model';
import { z } from 'zod';

export const slugSchema = z
  .string()
  .regex(
    /^[a-z0-9][a-z0-9_-]{0,62}$/,
    'Use up to 63 lower-case letters, digits, - and _, starting with a letter or digit',
  );

/** PostgreSQL stores neither NUL nor half a surrogate pair. */
export const textSchema = z
  .string()
  .refine((text) => !text.includes('\0') && !/\p{Surrogate}/u.test(text), 'Text cannot hold NUL or broken characters');

export const nameSchema = textSchema.trim().min(1).max(200);

export const valueSchema = z
  .unknown()
  .describe('Any JSON value. A number that a double cannot hold exactly is a string of digits') as z.ZodType<
  Value,
  Value
>;

export const propertiesSchema: z.ZodType<Properties, Properties> = z.record(z.string(), valueSchema);

export const featureIdSchema: z.ZodType<FeatureId, FeatureId> = z.union([z.number(), textSchema.max(1000)]);

export const commitNumberSchema = z.int32().min(0);

export const boxSchema = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();

export const noContentSchema = z.undefined().describe('No content');
