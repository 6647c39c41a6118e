import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { measuredRows, ROW_BYTES } from './measured-rows.ts';
import type { StoredLayer } from './stored-layer.ts';
import { hasKeyIn, keyOf, rowSizeOf, tableOf } from './table-sql.ts';
import { undoingBytes } from './undoings.ts';

/**
 * About how many bytes it takes to read each feature as it is, and as each of `versions` left it. The list ends soon
 * after they reach `maxBytes`.
 */
export async function readSizes(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  maxBytes: number,
  ...versions: (number | undefined)[]
): Promise<{ key: string; bytes: number }[]> {
  if (keys.length === 0) return [];
  const listed = sql`
    select w.key as "metes key", t.* from unnest(${keys}::text[]) with ordinality w(key, place)
      left join (select * from ${tableOf(layer)} t where ${hasKeyIn(layer, keys)}) t on ${keyOf(layer)}::text = w.key
    order by w.place`;
  const past = versions.flatMap((version) =>
    version === undefined ? [] : undoingBytes(layer, sql`t."metes key"`, version),
  );
  const size = sql.join([rowSizeOf(layer), ...past], sql` + `);
  const { rows } = await sql<{ sizes: number[] }>`
    select json_agg(${ROW_BYTES}) as sizes from ${measuredRows(listed, size, maxBytes)} t`.execute(db);
  return rows[0].sizes.map((bytes, at) => ({ key: keys[at], bytes }));
}

/** The first of `keys`, as many as a page takes. */
export async function keysWithin(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  maxBytes: number,
  version?: number,
): Promise<readonly string[]> {
  if (keys.length < 2) return keys;
  return takeWithin(await readSizes(db, layer, keys, maxBytes, version), maxBytes).map(({ key }) => key);
}

/** Those that a page takes. It ends with the one that reaches `maxBytes`, so with any room it takes the first. */
export function takeWithin<Item extends { readonly bytes: number }>(items: readonly Item[], maxBytes: number): Item[] {
  let count = 0;
  for (let spent = 0; count < items.length && spent < maxBytes; count++) spent += items[count].bytes;
  return items.slice(0, count);
}
