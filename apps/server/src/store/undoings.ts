import { sql } from 'kysely';
import type { Db } from '../db/database.ts';
import { COMMIT_OF_CHANGE, type Delta, newestChange } from './deltas.ts';
import type { StoredLayer } from './stored-layer.ts';
import type { Sql } from './table-sql.ts';

/** One delta that undoes a run of a feature's changes. However long the run, it is no larger than the feature was. */
export type Undoing = Omit<Delta, 'commit'>;

/** The changes since a version, or those of one commit. */
type Run = { readonly version: number } | { readonly commitId: string };

/**
 * A subquery for the feature `w.key`, without a row if the run is empty. Each value is the one that the first change to
 * it replaced. Nothing after a deletion counts, as that holds the whole feature.
 */
function undoingOf(layer: StoredLayer, run: Run): Sql {
  const ofFeature = sql`c.layer_key = ${layer.key} and c.feature_id = w.key`;
  const lastSeen = (version: number): Sql => newestChange(layer, sql`c.id`, sql`${COMMIT_OF_CHANGE} <= ${version}`);
  const inRun =
    'version' in run ? sql`c.id > coalesce(${lastSeen(run.version)}, 0)` : sql`c.commit_id = ${run.commitId}`;
  return sql`(
    select case when first = inserted then 'insert' when whole is not null then 'delete' else 'update' end as op,
      moved <= last is true as "geometryChanged",
      (select old_geometry from metes.changes c where ${ofFeature} and c.id = moved and moved <= last) as wkb,
      case when first = last then (select old_values from metes.changes c where ${ofFeature} and c.id = first) else (
        select jsonb_object_agg(old.key, old.value) from (
          select id, array_agg(name) as names from (
            select name, min(c.id) as id from metes.changes c, jsonb_object_keys(c.old_values) name
            where ${ofFeature} and c.id between first and last group by name
          ) earliest group by id
        ) source, jsonb_each((select old_values from metes.changes c where ${ofFeature} and c.id = source.id)) old
        where old.key = any(names)
      ) end as texts
    from (
      select min(id) as first, min(id) filter (where op = 'insert') as inserted,
        min(id) filter (where op <> 'update') as whole, min(id) filter (where geometry_changed) as moved,
        coalesce(min(id) filter (where op <> 'update'), max(id)) as last
      from metes.changes c where ${ofFeature} and ${inRun}
    ) run where first is not null)`;
}

/** By key. Features that the run did not change are left out. */
export async function readUndoings(
  db: Db,
  layer: StoredLayer,
  keys: readonly string[],
  run: Run,
): Promise<Map<string, Undoing>> {
  if (keys.length === 0) return new Map();
  const { rows } = await sql<Undoing>`
    select w.key, u.* from unnest(${keys}::text[]) w(key), lateral ${undoingOf(layer, run)} u`.execute(db);
  return new Map(rows.map((row) => [row.key, row]));
}

/** What `readUndoings` would fetch for the feature `key`. */
export function undoingBytes(layer: StoredLayer, key: Sql, version: number): Sql {
  return sql`coalesce((select coalesce(length(u.wkb), 0)::bigint + coalesce(octet_length(u.texts::text), 0)
    from (select ${key} as key) w, lateral ${undoingOf(layer, { version })} u), 0)`;
}
