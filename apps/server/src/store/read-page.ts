import { type Box, intersectsBox } from '@metes/geometry';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { isBeforeImport } from './imports.ts';
import { afterCursor, meetsBox, readRowsByKey, type VersionedRow, withVersions } from './read-features.ts';
import { readSizes, takeWithin } from './row-sizes.ts';
import { type PageSize, selectPage, valuesOfRow } from './rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { fromText, keyOf, tableOf } from './table-sql.ts';

interface PageQuery extends PageSize {
  readonly bbox?: Box;
  readonly cursor?: string;
  /** Read the layer as this commit left it. */
  readonly version?: number;
}

interface Page {
  readonly rows: VersionedRow[];
  readonly next?: string;
}

/** Every key that can be on the page: of the features that are in the box now, and those changed in it since. */
async function pastCandidates(
  db: Db,
  layer: StoredLayer,
  { bbox, limit, cursor, version }: PageQuery,
): Promise<string[]> {
  const changedKey = fromText(sql`c.feature_id`, layer.mapping.key);
  const touchesBox = bbox
    ? sql`max_x >= ${bbox[0]} and max_y >= ${bbox[1]} and min_x <= ${bbox[2]} and min_y <= ${bbox[3]}`
    : sql`true`;
  const { rows } = await sql<{ text: string }>`
    select key::text as text from (
      (select ${keyOf(layer)} as key from ${tableOf(layer)} t
        where ${meetsBox(layer, bbox)} and ${afterCursor(layer, cursor)} order by 1 limit ${limit})
      union all
      select ${changedKey} from metes.commits k join metes.changes c on c.commit_id = k.id
      where k.project_id = ${layer.project} and (k.commit > ${version} or k.commit is null)
        and case when c.layer_key = ${layer.key} then ${touchesBox} and ${afterCursor(layer, cursor, changedKey)} end
    ) candidates group by key order by key limit ${limit}`.execute(db);
  return rows.map(({ text }) => text);
}

async function readPast(db: Db, layer: StoredLayer, query: PageQuery): Promise<Page> {
  const { bbox, limit, version, maxBytes = Number.POSITIVE_INFINITY } = query;
  const rows: VersionedRow[] = [];
  if (await isBeforeImport(db, layer, version)) return { rows };
  const batch = Math.max(limit + 1, 1000);
  for (let cursor = query.cursor, spent = 0; ; ) {
    const candidates = await pastCandidates(db, layer, { ...query, cursor, limit: batch });
    const taken = takeWithin(await readSizes(db, layer, candidates, maxBytes - spent, version), maxBytes - spent);
    const keys = taken.map(({ key }) => key);
    for (const { bytes } of taken) spent += bytes;
    for (const row of await readRowsByKey(db, layer, keys, version)) {
      const geometry = bbox && valuesOfRow(layer, row).geometry;
      if (!bbox || (geometry && intersectsBox(geometry, bbox))) rows.push(row);
    }
    if (rows.length > limit) return { rows: rows.slice(0, limit), next: rows[limit - 1].key };
    cursor = keys.at(-1) ?? cursor;
    if (keys.length < candidates.length) return { rows, next: cursor };
    if (candidates.length < batch) return { rows };
  }
}

/** In order of key, so that paging meets every feature once even while the layer changes. Call it within `inSnapshot`. */
export async function readPage(db: Db, layer: StoredLayer, query: PageQuery): Promise<Page> {
  if (query.version !== undefined) return readPast(db, layer, query);
  const condition = sql`${meetsBox(layer, query.bbox)} and ${afterCursor(layer, query.cursor)}`;
  const { rows, hasMore } = await selectPage(db, layer, condition, query);
  return { rows: await withVersions(db, layer, rows), next: hasMore ? rows.at(-1)?.key : undefined };
}
