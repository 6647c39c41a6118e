import type { Entry } from '@metes/buffer';
import { editsIn, SessionDocument } from '@metes/buffer';
import { groupBy } from '@metes/model';
import { sql } from 'kysely';
import type { Db, Tx } from '../db/database.ts';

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

/** Stores updates after the first `length` of a generation. False if the session has gone on from there. */
export async function appendUpdates(
  db: Db,
  session: number,
  { generation, length }: Progress,
  updates: readonly Uint8Array[],
): Promise<boolean> {
  const { rows } = await sql`
    with grown as (
      update metes.sessions set length = length + ${updates.length}, updated_at = now()
      where id = ${session} and generation = ${generation} and length = ${length} returning id, generation
    )
    insert into metes.session_updates select id, generation, ${length}::integer + place, content
    from grown, unnest(${updates.map((update) => Buffer.from(update))}::bytea[]) with ordinality added(content, place)
    returning 1`.execute(db);
  return rows.length > 0;
}

/** Leaves a closed generation with just these updates. */
export async function rewriteGeneration(
  tx: Tx,
  session: number,
  generation: number,
  updates: readonly Uint8Array[],
): Promise<void> {
  await sql`delete from metes.session_updates where session_id = ${session} and generation = ${generation}`.execute(tx);
  for (const [at, update] of updates.entries()) {
    await sql`insert into metes.session_updates values (${session}, ${generation}, ${at + 1}, ${Buffer.from(update)})`.execute(
      tx,
    );
  }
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

export async function readEntries(db: Db, session: number, generation: number): Promise<Entry[]> {
  return new SessionDocument((await readGenerations(db, session, generation, generation))[0]).entries();
}

/** Whether one of the generations from `first` to `last` holds an edit by `author`. */
export async function hasEditedIn(
  db: Db,
  session: number,
  author: string,
  first: number,
  last: number,
): Promise<boolean> {
  const generations = await readGenerations(db, session, first, last);
  const edits = generations.flatMap((updates) => new SessionDocument(updates).entries()).flatMap(editsIn);
  return edits.some((edit) => edit.author === author);
}
