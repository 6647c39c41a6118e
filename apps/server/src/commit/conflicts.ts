import type { Conflict } from '@metes/api/commits';
import type { GeometryFormat } from '@metes/api/features';
import type { Access, Value } from '@metes/model';
import { sql } from 'kysely';
import type { Db, Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import { newestChange } from '../store/deltas.ts';
import { byLayer } from '../store/stored-layer.ts';
import { writeGeometry } from '../store/wire.ts';
import type { MergeConflict } from './merge-target.ts';
import { idOf, type Step, type Target } from './targets.ts';

export interface FoundConflict extends Target {
  readonly conflict: MergeConflict;
}

type Origin = Pick<Conflict, 'commit' | 'author' | 'time' | 'message'>;

/** With the commit that wrote the other side. */
export type TracedConflict = FoundConflict & { readonly origin: Origin };

/** The last step that writes `field`, or with null the geometry. */
export function stepNaming({ steps }: Target, field: string | null): Step {
  const names = ({ change }: Step): boolean =>
    change.op !== 'update' ||
    (field === null ? change.geometry !== undefined : Object.hasOwn(change.properties ?? {}, field));
  return steps.findLast(names) ?? steps[steps.length - 1];
}

function fieldOf(conflict: MergeConflict): string | null {
  return conflict.kind === 'attribute' ? conflict.field : null;
}

/** In the order of the batch. */
export async function traceConflicts(tx: Tx, conflicts: readonly FoundConflict[]): Promise<TracedConflict[]> {
  const traced: TracedConflict[] = [];
  for (const [layer, own] of byLayer(conflicts)) {
    const wroteIt = sql`case w.kind when 'deleted' then c.op = 'delete' when 'geometry' then c.geometry_changed
      else c.op = 'insert' or c.old_values ? w.field end`;
    const lists = [
      own.map(({ key }) => key),
      own.map(({ conflict }) => conflict.kind),
      own.map(({ conflict }) => fieldOf(conflict)),
    ];
    const { rows } = await sql<Omit<Origin, 'time'> & { time: Date | null }>`
      select k.commit, k.author, k.time, k.message
      from unnest(${sql.join(lists.map((list) => sql`${list}::text[]`))}) with ordinality w(key, kind, field, place)
      left join lateral (
        select * from metes.commits where id = ${newestChange(layer, sql`c.commit_id`, wroteIt)} offset 0
      ) k on true order by w.place`.execute(tx);
    for (const [at, row] of rows.entries())
      traced.push({ ...own[at], origin: { ...row, time: row.time?.toISOString() ?? null } });
  }
  return traced.sort((a, b) => a.steps[0].edit - b.steps[0].edit);
}

function sidesOf(conflict: MergeConflict, format: GeometryFormat): Value[] {
  if (conflict.kind === 'attribute') return [conflict.base, conflict.theirs, conflict.mine];
  if (conflict.kind === 'geometry')
    return [conflict.base, conflict.theirs, conflict.mine].map((side) => writeGeometry(side, format) as Value);
  const { geometry, properties = {} } = conflict.mine;
  return [
    null,
    null,
    { ...(geometry !== undefined && { geometry: writeGeometry(geometry, format) as Value }), properties },
  ];
}

export function toConflict(traced: TracedConflict, format: GeometryFormat): Conflict {
  const { layer, conflict, origin } = traced;
  const field = fieldOf(conflict);
  const [base, theirs, mine] = sidesOf(conflict, format);
  const { edit } = stepNaming(traced, field);
  return { edit, layer: layer.id, id: idOf(traced), kind: conflict.kind, field, base, theirs, mine, ...origin };
}

/** Keeps the conflicts with their commit, each as a notice to whoever was overwritten, unless that is `by`. */
export async function storeConflicts(
  tx: Tx,
  commitId: string,
  by: Access,
  conflicts: readonly TracedConflict[],
): Promise<void> {
  if (conflicts.length === 0) return;
  const records = conflicts.map((each) => ({ layer_key: each.layer.key, conflict: toConflict(each, 'wkt') }));
  const { rows } = await sql<{ userId: number }>`
    with stored as (
      insert into metes.conflicts (commit_id, layer_key, conflict, notify_user_id)
      select ${commitId}::bigint, layer_key, conflict,
        (select id from metes.users where lower(username) = lower(conflict->>'author') and username <> ${by.username})
      from json_to_recordset(${JSON.stringify(records)}) as r(layer_key integer, conflict jsonb)
      returning notify_user_id
    )
    select distinct notify_user_id as "userId" from stored where notify_user_id is not null`.execute(tx);
  for (const { userId } of rows) await announce(tx, { type: 'notices', userId });
}

export async function readConflicts(db: Db, commitId: string): Promise<Conflict[]> {
  const rows = await db
    .selectFrom('metes.conflicts')
    .select('conflict')
    .where('commit_id', '=', commitId)
    .orderBy('id')
    .execute();
  return rows.map(({ conflict }) => conflict);
}
