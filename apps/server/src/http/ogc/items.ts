import { createHash } from 'node:crypto';
import { textSchema } from '@metes/api/common';
import { MAX_PAGE_SIZE } from '@metes/api/features';
import { formatWkb, toGeoJson } from '@metes/geometry';
import { canonicalDateTime, type Feature } from '@metes/model';
import { sql } from 'kysely';
import { z } from 'zod';
import type { Db } from '../../db/database.ts';
import { afterCursor, toFeature } from '../../store/read-features.ts';
import { selectPage } from '../../store/rows.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { type Sql, tableOf } from '../../store/table-sql.ts';
import { bboxCondition } from './bbox.ts';
import { type CollectionCrs, chooseCrs, type OgcCrs, outwardShape } from './crs.ts';

export const DEFAULT_LIMIT = 1000;

function isInstantOrInterval(text: string): boolean {
  const ends = text.split('/');
  const given = ends.filter((end) => end !== '' && end !== '..');
  return ends.length <= 2 && given.length > 0 && given.every((end) => canonicalDateTime(end) !== null);
}

/** Strict, as the standard has a server refuse parameters that its API does not name. */
export const formatQuerySchema = z.strictObject({ f: z.enum(['json', 'geojson']).optional() });

export const itemQuerySchema = formatQuerySchema.extend({ crs: z.string().optional() });

export const itemsQuerySchema = itemQuerySchema.extend({
  limit: z.coerce.number().min(1).multipleOf(1).default(DEFAULT_LIMIT),
  cursor: textSchema.regex(/^\d{1,15}\./, 'Follow the `next` link').optional(),
  bbox: z.string().optional(),
  'bbox-crs': z.string().optional(),
  datetime: z
    .string()
    .refine(isInstantOrInterval, 'Give a time like 2024-12-31T14:30:00Z, or two with a / between')
    .optional(),
});

interface ItemPage {
  readonly features: Feature[];
  readonly matched: number;
  readonly next?: string;
}

async function countRows(db: Db, layer: StoredLayer, condition: Sql): Promise<number> {
  const { rows } = await sql<{ count: string }>`select count(*) from ${tableOf(layer)} t where ${condition}`.execute(
    db,
  );
  return Number(rows[0].count);
}

/** A cursor is the number matched and the last key, so that reading a layer counts it only once. */
export async function readItems(
  db: Db,
  layer: StoredLayer,
  crs: CollectionCrs,
  query: z.infer<typeof itemsQuerySchema>,
  maxBytes: number,
): Promise<ItemPage> {
  const boxCrs = chooseCrs(crs, query['bbox-crs'], 'bbox-crs');
  const inBox = query.bbox === undefined ? sql`true` : await bboxCondition(db, layer, query.bbox, boxCrs, crs.storage);
  const [, counted, lastKey] = /^(\d+)\.(.*)$/s.exec(query.cursor ?? '') ?? [];
  const limit = Math.min(query.limit, MAX_PAGE_SIZE);
  const condition = sql`${inBox} and ${afterCursor(layer, lastKey)}`;
  const { rows, hasMore } = await selectPage(db, layer, condition, { limit, maxBytes });
  const matched = counted ? Number(counted) : hasMore ? await countRows(db, layer, inBox) : rows.length;
  const features = rows.map((row) => toFeature(layer, row, 0));
  return { features, matched, next: hasMore ? `${matched}.${rows.at(-1)?.key}` : undefined };
}

export function writeItem({ id, geometry, properties }: Feature, systems: CollectionCrs, crs: OgcCrs): object {
  const shown = geometry && outwardShape(systems, crs, geometry);
  return { type: 'Feature', id, geometry: shown && toGeoJson(shown, { standard: true }), properties };
}

/** It covers the values too, as a view has no versions, and another program's write gets its version a moment late. */
export function entityTag({ version, geometry, properties }: Feature): string {
  const hash = createHash('sha256').update(JSON.stringify(properties));
  if (geometry) hash.update(formatWkb(geometry));
  return `"${version}-${hash.digest('base64url').slice(0, 16)}"`;
}
