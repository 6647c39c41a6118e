import { type FeatureId, groupBy } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { readKey } from './column-text.ts';
import { keysOf } from './read-features.ts';
import type { StoredLayer } from './stored-layer.ts';

/** For each of the features, those that commits after `since` have split from it or merged it into, and theirs in turn. */
export async function readDescendants(
  db: Db,
  layer: StoredLayer,
  ids: readonly FeatureId[],
  since: number,
): Promise<[ancestor: FeatureId, descendants: FeatureId[]][]> {
  const { rows } = await sql<{ root: string; key: string }>`
    with recursive line as (
      select key as root, key from unnest(${keysOf(layer, ids)}::text[]) key
      union
      select root, child_id from line join metes.lineage l on l.layer_key = ${layer.key} and l.parent_id = line.key
      join metes.commits k on k.id = l.commit_id and k.commit > ${since}
    )
    select root, key from line where key <> root order by root, key`.execute(db);
  return Array.from(
    groupBy(rows, ({ root }) => root),
    ([root, own]) => [readKey(layer, root), own.map(({ key }) => readKey(layer, key))],
  );
}
