import { parseWkb } from '@metes/geometry';
import { featureKey, isDraftId } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { z } from 'zod';
import type { ClientEntry } from './entry.ts';
import { ASIDE_CAUSES } from './entry.ts';

function clientEntrySchema(): z.ZodType {
  const entryId = z.string().regex(/^[\w-]{1,64}$/);
  const index = z.int32().min(0);
  const name = z.string().max(255);
  const value = z.json();
  const wkb = z
    .instanceof(Uint8Array)
    .refine((bytes) => !isRefusal(parseWkb(bytes)), 'The geometry cannot be read')
    .nullable();
  const from = z.union([z.strictObject({ version: index }), z.strictObject({ edits: z.array(entryId).min(1) })]);
  const measure = z.union([z.number(), z.nan()]);
  const position = z
    .tuple([z.number(), z.number(), measure.optional(), measure.optional()])
    .refine((all) => !all.includes(undefined));
  const splice = z.strictObject({ at: index, remove: index, insert: z.array(position) });
  const patch = z.array(z.strictObject({ part: index, path: index, splices: z.array(splice) }));
  const featureId = z.union([z.number(), z.string().max(1000)]);
  const feature = { layer: z.string().max(255), id: featureId };
  const parents = z.array(featureId).optional();
  const change = z.discriminatedUnion('op', [
    z
      .strictObject({
        ...feature,
        op: z.literal('insert'),
        parents,
        original: z.strictObject(feature).optional(),
        wkb,
        fields: z.array(z.tuple([name, value])),
      })
      .refine(({ id }) => isDraftId(id), 'A new feature needs a draft id'),
    z.strictObject({
      ...feature,
      op: z.literal('update'),
      parents,
      version: index.nullable(),
      geometry: z.union([z.strictObject({ from, wkb }), z.strictObject({ from, patch })]).optional(),
      fields: z.array(z.tuple([name, value, value])),
    }),
    z.strictObject({
      ...feature,
      op: z.literal('delete'),
      version: index.nullable(),
      from,
      fields: z.array(z.tuple([name, value])),
    }),
  ]);
  const changes = z
    .array(change)
    .min(1)
    .refine(
      (all) => new Set(all.map(({ layer, id }) => featureKey(layer, id))).size === all.length,
      'An edit may change each feature once',
    );
  const stamp = { id: entryId, author: z.string(), time: z.number() };
  return z.discriminatedUnion('type', [
    z.strictObject({
      ...stamp,
      type: z.literal('edit'),
      label: z.string().max(200),
      changes,
      layers: z.array(z.tuple([name, name, index])).optional(),
      head: index.optional(),
      intent: z.string().optional(),
      reads: z.array(z.tuple([name, z.tuple([z.number(), z.number(), z.number(), z.number()])])).optional(),
      redoes: entryId.optional(),
    }),
    z.strictObject({
      ...stamp,
      type: z.literal('aside'),
      cause: z.enum(ASIDE_CAUSES),
      edits: z.array(entryId),
      anyAuthor: z.boolean(),
    }),
    z.strictObject({ ...stamp, type: z.enum(['undo', 'redo', 'restore']), edit: entryId }),
    z.strictObject({ ...stamp, type: z.literal('discard'), edits: z.array(entryId), anyAuthor: z.boolean() }),
  ]);
}

let schema: z.ZodType | undefined;

/** Every replica folds what the server accepts, so nothing that could upset a fold may pass. */
export function parseClientEntry(input: unknown): ClientEntry | Refusal {
  schema ??= clientEntrySchema();
  const { error } = schema.safeParse(input);
  if (!error) return input as ClientEntry;
  const [{ path, message }] = error.issues;
  return refuse('malformed.entry', { path: path.join('.'), message });
}
