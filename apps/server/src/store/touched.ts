import type { TouchedLayer } from '@metes/api/commits';
import type { Box } from '@metes/geometry';
import type { Access } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { readKey } from './column-text.ts';
import type { LoggedCommit } from './log.ts';
import { loadLayers } from './stored-layer.ts';

const MAX_LISTED_IDS = 1000;

interface TouchedRow extends Pick<TouchedLayer, 'counts'> {
  commit_id: string;
  layer_key: number;
  written: string[] | null;
  deleted: string[] | null;
  box: Box | null;
}

/** What each of the commits changed, in their order. */
export async function readTouched(db: Db, access: Access, commits: readonly LoggedCommit[]): Promise<TouchedLayer[][]> {
  const layers = await loadLayers(db, access);
  const count = (op: string): unknown => sql`${sql.lit(op)}, count(*) filter (where op = ${sql.lit(op)})`;
  const listed = (test: unknown): unknown => sql`case when counted.total <= ${MAX_LISTED_IDS} then array(
    select feature_id from metes.changes
    where commit_id = counted.commit_id and layer_key = counted.layer_key and op ${test} 'delete' order by id) end`;
  const { rows } = await sql<TouchedRow>`
    select commit_id, layer_key, counts, box, ${listed(sql`<>`)} as written, ${listed(sql`=`)} as deleted from (
      select commit_id, layer_key, count(*) as total,
        json_build_object(${sql.join(['insert', 'update', 'delete'].map(count))}) as counts,
        case when count(min_x) > 0 then array[min(min_x), min(min_y), max(max_x), max(max_y)] end as box
      from metes.changes where commit_id = any(${commits.map(({ rowId }) => rowId)}::bigint[]) group by 1, 2
      union all
      -- An import has no changes from which to list its features.
      select commit_id, layer_key, null, json_build_object('insert', feature_count, 'update', 0, 'delete', 0), box
      from metes.imports where commit_id = any(${commits.map(({ rowId }) => rowId)}::bigint[])
    ) counted order by layer_key`.execute(db);
  const touched = new Map(commits.map(({ rowId }): [string, TouchedLayer[]] => [rowId, []]));
  for (const { commit_id, layer_key, counts, box, ...lists } of rows) {
    const layer = layers.find(({ key }) => key === layer_key);
    if (!layer) continue;
    const written = lists.written?.map((key) => readKey(layer, key)) ?? null;
    const deleted = lists.deleted?.map((key) => readKey(layer, key)) ?? null;
    touched.get(commit_id)?.push({ layer: layer.id, counts, box, written, deleted });
  }
  return [...touched.values()];
}
