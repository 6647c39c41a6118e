import { groupBy } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../db/database.ts';

/** How far a session has come. Within a generation, updates are numbered from 1. */
export interface Progress {
  readonly generation: number;
  readonly length: number;
}

export interface SessionRow extends Progress {
  readonly id: number;
  readonly owner: string;
  readonly updated: Date;
}

export interface StoredUpdate {
  readonly generation: number;
  readonly content: Uint8Array;
}

/** All of a project's, or one. With `lock`, nothing is added to them until the transaction ends. */
export async function readSessions(db: Db, project: string, owner?: string, lock = false): Promise<SessionRow[]> {
  const { rows } = await sql<SessionRow>`
    select s.id, u.username as owner, s.generation, s.length, s.updated_at as updated
    from metes.sessions s join metes.users u on u.id = s.owner_id
    where s.project_id = ${project} ${owner === undefined ? sql`` : sql`and u.username = ${owner}`}
    order by s.id ${sql.raw(lock ? 'for no key update of s' : '')}`.execute(db);
  return rows;
}

/** Makes it on first use. Undefined if `owner` has none and is no member. */
export async function openSession(db: Db, project: string, owner: string): Promise<SessionRow | undefined> {
  const [known] = await readSessions(db, project, owner);
  if (known) return known;
  await sql`
    insert into metes.sessions (project_id, owner_id)
    select ${project}, id from metes.users
    where username = ${owner} and (admin or id in (select user_id from metes.members where project_id = ${project}))
    on conflict do nothing`.execute(db);
  return (await readSessions(db, project, owner))[0];
}

/** The position that it got, or null if that generation is closed. */
export async function appendUpdate(
  db: Db,
  session: number,
  { generation, content }: StoredUpdate,
): Promise<number | null> {
  const { rows } = await sql<{ position: number }>`
    with grown as (
      update metes.sessions set length = length + 1, updated_at = now()
      where id = ${session} and generation = ${generation} returning id, generation, length
    )
    insert into metes.session_updates select id, generation, length, ${Buffer.from(content)} from grown
    returning position`.execute(db);
  return rows[0]?.position ?? null;
}

export async function closeGeneration(db: Db, session: number): Promise<void> {
  await sql`update metes.sessions set generation = generation + 1, length = 0 where id = ${session}`.execute(db);
}

/** The rest of the generation that `seen` is in, then all of the current one if that is another. */
export async function readUpdatesAfter(
  db: Db,
  session: number,
  seen: Progress,
): Promise<{ generation: number; updates: StoredUpdate[] }> {
  const { rows } = await sql<{ current: number; generation: number | null; content: Uint8Array }>`
    select s.generation as current, u.generation, u.content from metes.sessions s
    left join lateral (
      select * from metes.session_updates
      where session_id = s.id and generation = ${seen.generation} and position > ${seen.length}
      union all
      select * from metes.session_updates
      where session_id = s.id and generation = s.generation and s.generation > ${seen.generation}
    ) u on true
    where s.id = ${session} order by u.generation, u.position`.execute(db);
  const updates = rows.flatMap(({ generation, content }) => (generation === null ? [] : { generation, content }));
  return { generation: rows[0]?.current ?? seen.generation, updates };
}

/** The updates of each generation from `first` to `last` that has any. */
export async function readGenerations(db: Db, session: number, first: number, last: number): Promise<Uint8Array[][]> {
  const { rows } = await sql<StoredUpdate>`
    select generation, content from metes.session_updates
    where session_id = ${session} and generation between ${first} and ${last} order by generation, position`.execute(
    db,
  );
  const generations = groupBy(rows, ({ generation }) => generation);
  return Array.from(generations.values(), (updates) => updates.map(({ content }) => content));
}
