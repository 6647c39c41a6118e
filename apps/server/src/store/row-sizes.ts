import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { laterChangeBytes } from './deltas.ts';
import type { StoredLayer } from './stored-layer.ts';
import { hasKeyIn, keyOf, rowSizeOf, tableOf } from './table-sql.ts';

/** About how many bytes it takes to read each feature as it is, or as the commit `version` left it. */
export async function readSizes(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  version?: number,
): Promise<{ key: string; bytes: number }[]> {
  if (keys.length === 0) return [];
  const history = version === undefined ? sql`0` : laterChangeBytes(layer, version);
  const { rows } = await sql<{ sizes: number[] }>`
    select json_agg(coalesce(bytes, 0) + ${history} order by place) as sizes
    from unnest(${keys}::text[]) with ordinality w(key, place) left join (
      select ${keyOf(layer)}::text as key, ${rowSizeOf(layer)} as bytes from ${tableOf(layer)} t where ${hasKeyIn(layer, keys)}
    ) stored using (key)`.execute(db);
  return rows[0].sizes.map((bytes, at) => ({ key: keys[at], bytes }));
}

/** Those that a page takes. It ends with the one that reaches `maxBytes`, so with any room it takes the first. */
export function takeWithin<Item extends { readonly bytes: number }>(items: readonly Item[], maxBytes: number): Item[] {
  let count = 0;
  for (let spent = 0; count < items.length && spent < maxBytes; count++) spent += items[count].bytes;
  return items.slice(0, count);
}
