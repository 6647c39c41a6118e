import { sql } from 'kysely';
import type { Tx } from '../../db/database.ts';
import type { Sql } from '../../store/table-sql.ts';
import { type ForeignKey, findForeignKey } from './foreign-keys.ts';

/* Rows of a table that is no layer have no history, so a move notes for itself what it takes to undo it. */

/** The values of a foreign key's columns, as text. */
export type Reference = readonly (string | null)[];

/** The rows of one table that went from a merged feature to the one that remains. */
export interface Move extends Pick<ForeignKey, 'schema' | 'table' | 'name'> {
  readonly from: Reference;
  readonly to: Reference;
  /** The `identityOf` each row that was moved. */
  readonly moved: readonly string[];
  /** As JSON, the rows that `to` had too, as two lots have one owner, and that were deleted for that. */
  readonly dropped: readonly string[];
  /** It was made the other way round, by a revert. */
  readonly isUndone?: boolean;
}

const tableOf = ({ schema, table }: ForeignKey): Sql => sql.id(schema, table);

function refersTo({ columns }: ForeignKey, reference: Reference, alias = 'c'): Sql {
  const terms = columns.map(
    ({ name, type }, at) => sql`${sql.id(alias, name)} = ${reference[at]}::text::${sql.raw(type)}`,
  );
  return sql.join(terms, sql` and `);
}

/** All that a row holds besides the reference. */
function restOf({ columns }: ForeignKey, alias: string): Sql {
  return sql`(to_jsonb(${sql.id(alias)}.*) - ${columns.map(({ name }) => name)}::text[])`;
}

/** Tells the row `c` from others with the same reference: by its primary key, or failing that by all its values. */
function identityOf(key: ForeignKey): Sql {
  if (key.primaryKey.length === 0) return sql`md5(${restOf(key, 'c')}::text)`;
  const others = key.primaryKey.filter((name) => key.columns.every((column) => column.name !== name));
  return sql`md5(row(${sql.join(others.map((name) => sql.id('c', name)))})::text)`;
}

/** With `only`, it takes no more rows of each identity than that lists. */
async function repoint(
  tx: Tx,
  key: ForeignKey,
  from: Reference,
  to: Reference,
  only?: readonly string[],
): Promise<string[]> {
  const values = key.columns.map(({ name, type }, at) => sql`${sql.id(name)} = ${to[at]}::text::${sql.raw(type)}`);
  const isListed = sql`(c.tableoid, c.ctid) in (
    select relation, place from (
      select c.tableoid as relation, c.ctid as place, ${identityOf(key)} as identity,
        row_number() over (partition by ${identityOf(key)}) as nth
      from ${tableOf(key)} c where ${refersTo(key, from)}
    ) found join (select identity, count(*) from unnest(${only}::text[]) identity group by 1) listed using (identity)
    where nth <= count)`;
  const { rows } = await sql<{ identity: string }>`
    update ${tableOf(key)} c set ${sql.join(values)} where ${refersTo(key, from)} and ${only ? isListed : sql`true`}
    returning ${identityOf(key)} as identity`.execute(tx);
  return rows.map(({ identity }) => identity);
}

async function dropTwins(tx: Tx, key: ForeignKey, from: Reference, to: Reference): Promise<string[]> {
  if (!key.isInUnique) return [];
  const { rows } = await sql<{ row: string }>`
    delete from ${tableOf(key)} c where ${refersTo(key, from)}
      and ${restOf(key, 'c')} in (select ${restOf(key, 'o')} from ${tableOf(key)} o where ${refersTo(key, to, 'o')})
    returning to_jsonb(c.*)::text as row`.execute(tx);
  return rows.map(({ row }) => row);
}

/** If the table is a layer all the same, its triggers then record the change, as they do another program's. */
async function recordedByTriggers<T>(tx: Tx, commitId: string, work: () => Promise<T>): Promise<T> {
  await sql`select set_config('metes.commit', '', true)`.execute(tx);
  const result = await work();
  await sql`select set_config('metes.commit', ${commitId}, true)`.execute(tx);
  return result;
}

/** Undefined if no row refers to `from`. */
export function moveRows(
  tx: Tx,
  commitId: string,
  key: ForeignKey,
  from: Reference,
  to: Reference,
): Promise<Move | undefined> {
  return recordedByTriggers(tx, commitId, async () => {
    const dropped = await dropTwins(tx, key, from, to);
    const moved = await repoint(tx, key, from, to);
    const { schema, table, name } = key;
    return moved.length + dropped.length > 0 ? { schema, table, name, from, to, moved, dropped } : undefined;
  });
}

async function moveBack(tx: Tx, key: ForeignKey, { from, to, moved, dropped }: Move): Promise<void> {
  await repoint(tx, key, to, from, moved);
  if (dropped.length === 0) return;
  const columns = sql.join(key.stored.map((name) => sql.id(name)));
  await sql`insert into ${tableOf(key)} (${columns}) overriding system value
    select ${columns} from jsonb_populate_recordset(null::${tableOf(key)}, ${`[${dropped.join()}]`}::jsonb)
    on conflict do nothing`.execute(tx);
}

export async function storeMoves(tx: Tx, commitId: string, moves: readonly Move[]): Promise<void> {
  if (moves.length === 0) return;
  await sql`insert into metes.moved_references values (${commitId}, ${JSON.stringify(moves)})`.execute(tx);
}

/**
 * Takes back the moves of the commit `reverted`: those that it undid, or those that it made. A row must have its
 * feature at all times, so the first comes before the features are written, and the second after.
 */
export async function revertMoves(tx: Tx, commitId: string, reverted: string, isUndone: boolean): Promise<void> {
  const { rows } = await sql<{ moves: Move[] }>`
    select moves from metes.moved_references where commit_id = ${reverted}`.execute(tx);
  const wanted = rows.flatMap(({ moves }) => moves).filter((move) => (move.isUndone ?? false) === isUndone);
  const made: Move[] = [];
  for (const move of wanted.toReversed()) {
    const key = await findForeignKey(tx, move);
    if (!key) continue;
    if (isUndone) {
      const again = await moveRows(tx, commitId, key, move.from, move.to);
      if (again) made.push(again);
    } else {
      await recordedByTriggers(tx, commitId, () => moveBack(tx, key, move));
      made.push({ ...move, isUndone: true });
    }
  }
  await storeMoves(tx, commitId, made);
}
