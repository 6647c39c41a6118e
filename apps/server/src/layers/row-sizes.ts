import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { laterChangeBytes } from '../history/deltas.ts';
import type { StoredLayer } from './stored-layer.ts';
import { hasKeyIn, keyOf, rowSizeOf, tableOf } from './table-sql.ts';

/** About how many bytes it takes to read each feature as it is, or as the commit `version` left it. */
export async function readSizes(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  version?: number,
): Promise<number[]> {
  if (keys.length === 0) return [];
  const history = version === undefined ? sql`0` : laterChangeBytes(layer, version);
  const { rows } = await sql<{ sizes: number[] }>`
    select json_agg(coalesce(bytes, 0) + ${history} order by place) as sizes
    from unnest(${keys}::text[]) with ordinality w(key, place) left join (
      select ${keyOf(layer)}::text as key, ${rowSizeOf(layer)} as bytes from ${tableOf(layer)} t where ${hasKeyIn(layer, keys)}
    ) stored using (key)`.execute(db);
  return rows[0].sizes;
}

/** How many of them a page takes. It ends with the one that reaches `maxBytes`, so it always takes the first. */
export function countWithin(sizes: readonly number[], maxBytes: number): number {
  let count = 0;
  for (let spent = 0; count < sizes.length && spent < maxBytes; count++) spent += sizes[count];
  return count;
}
