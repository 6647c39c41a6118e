import type { Conflict } from '@metes/api/commits';
import type { Access } from '@metes/model';
import { sql } from 'kysely';
import type { Tx } from '../db/database.ts';
import { announce } from '../db/events.ts';
import type { StoredLayer } from './stored-layer.ts';
import type { Sql } from './table-sql.ts';

/** A value that a commit replaced. */
export interface NewNotice {
  readonly layer: StoredLayer;
  /** With its geometries as WKT. */
  readonly conflict: Conflict;
  /** Who is told, if anyone. */
  readonly to?: string;
  /** Whether it is among the conflicts of the commit. */
  readonly listed?: boolean;
  /** The edit that `to` took back too late. */
  readonly lateEdit?: string;
}

async function announceNotices(tx: Tx, changed: Sql): Promise<void> {
  const { rows } = await sql<{ userId: number }>`
    with changed as (${changed} returning notify_user_id)
    select distinct notify_user_id as "userId" from changed where notify_user_id is not null`.execute(tx);
  for (const { userId } of rows) await announce(tx, { type: 'notices', userId });
}

export async function storeNotices(tx: Tx, commitId: string, notices: readonly NewNotice[]): Promise<void> {
  if (notices.length === 0) return;
  const records = notices.map(({ layer, listed = false, ...rest }) => ({ ...rest, listed, layerKey: layer.key }));
  await announceNotices(
    tx,
    sql`insert into metes.conflicts (commit_id, layer_key, conflict, listed, late_edit, notify_user_id)
      select ${commitId}::bigint, "layerKey", conflict, listed, "lateEdit", (select id from metes.users where lower(username) = lower("to"))
      from json_to_recordset(${JSON.stringify(records)}) as r("layerKey" integer, conflict jsonb, listed boolean, "lateEdit" text, "to" text)`,
  );
}

export function withdrawLateNotices(tx: Tx, { username }: Access, edits: readonly string[]): Promise<void> {
  return announceNotices(
    tx,
    sql`delete from metes.conflicts
      where notify_user_id = (select id from metes.users where username = ${username}) and late_edit = any(${edits})`,
  );
}
