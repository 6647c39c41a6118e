import type { Field } from '@metes/model';
import { sql } from 'kysely';
import { Problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import { isSqlError, type SqlError } from '../db/errors.ts';
import type { Write } from './merge-target.ts';
import { writeRows } from './write-rows.ts';

/* PostgreSQL does not say which row broke most kinds of rule, so the writes are tried again in parts. */

interface Culprit {
  readonly write: Write;
  readonly fields: readonly Field[];
  /** The check that it fails, as SQL. */
  readonly rule?: string;
}

/** Trials are rolled back, so their history needs no commit. */
const NO_COMMIT = '0';

/** Errors about a key name it in their detail. Other details may hold values that differ between two trials. */
function isSame(a: SqlError, b: SqlError): boolean {
  const isAboutKey = /^23(505|503|001|P01)$/.test(a.code);
  return a.code === b.code && a.message === b.message && (!isAboutKey || a.detail === b.detail);
}

/** Writes that succeed stay, as a later one may clash with them. */
async function repeats(tx: Tx, error: SqlError, writes: readonly Write[]): Promise<boolean> {
  await sql`savepoint trial`.execute(tx);
  try {
    await writeRows(tx, NO_COMMIT, writes);
    return false;
  } catch (again) {
    if (!isSqlError(again) && !(again instanceof Problem)) throw again;
    await sql`rollback to savepoint trial`.execute(tx);
    return isSqlError(again) && isSame(error, again);
  }
}

async function findWrite(tx: Tx, error: SqlError, writes: readonly Write[]): Promise<Write | undefined> {
  if (writes.length === 1) return writes[0];
  let suspects = (['delete', 'update', 'insert'] as const).flatMap((op) => writes.filter((write) => write.op === op));
  while (suspects.length > 1) {
    const half = suspects.slice(0, suspects.length >> 1);
    suspects = (await repeats(tx, error, half)) ? half : suspects.slice(half.length);
  }
  return (await repeats(tx, error, suspects)) ? suspects[0] : undefined;
}

/** The columns of the table's constraint or unique index that the error names. */
async function readConstraint(tx: Tx, error: SqlError): Promise<{ columns: string[]; rule: string | null }> {
  const { rows } = await sql<{ columns: string[]; rule: string | null }>`
    select array(
      select attname::text from pg_attribute where attrelid = c.oid and (attnum = any(k.conkey) or attnum in (
        select refobjsubid from pg_depend where classid = 'pg_class'::regclass and objid = i.oid and refobjid = c.oid
      )) order by attnum
    ) as columns, case when contype = 'c' then pg_get_expr(conbin, conrelid, true) end as rule
    from pg_class c join pg_namespace n on n.oid = c.relnamespace
      left join pg_constraint k on conrelid = c.oid and conname = ${error.constraint}
      left join pg_class i on i.relnamespace = n.oid and i.relname = ${error.constraint}
    where nspname = ${error.schema} and c.relname = ${error.table}`.execute(tx);
  return rows[0] ?? { columns: [], rule: null };
}

/** A value that its type refuses fails by itself, before any rule of the table is checked. */
async function findUnfitField(tx: Tx, error: SqlError, write: Write): Promise<Field[]> {
  for (const field of write.layer.fields.filter(({ name }) => Object.hasOwn(write.texts, name))) {
    await sql`savepoint field`.execute(tx);
    const isIt = await repeats(tx, error, [{ ...write, texts: { [field.name]: write.texts[field.name] } }]);
    await sql`rollback to savepoint field`.execute(tx);
    if (isIt) return [field];
  }
  return [];
}

/** The write that causes `error`, and the fields concerned. It leaves trial writes in `tx`, to be rolled back. */
export async function findCulprit(tx: Tx, error: SqlError, writes: readonly Write[]): Promise<Culprit | undefined> {
  const write = await findWrite(tx, error, writes);
  if (!write) return undefined;
  if (error.code.startsWith('22') || error.dataType) return { write, fields: await findUnfitField(tx, error, write) };
  const { columns, rule } = error.constraint
    ? await readConstraint(tx, error)
    : { columns: [error.column], rule: null };
  const { fields, mapping } = write.layer;
  const concerned =
    write.op === 'delete' ? [] : fields.filter(({ name }) => columns.includes(mapping.columns[name].name));
  return { write, fields: concerned, rule: rule ?? undefined };
}

/** Leaves `tx` as it was, whatever `work` does. */
export async function onTrial<T>(tx: Tx, work: () => Promise<T>): Promise<T> {
  await sql`savepoint explaining`.execute(tx);
  try {
    return await work();
  } finally {
    await sql`rollback to savepoint explaining; release savepoint explaining`.execute(tx);
  }
}

/** What the database would have against `writes`. */
export async function refusalOf(tx: Tx, writes: readonly Write[]): Promise<SqlError | undefined> {
  try {
    await onTrial(tx, () => writeRows(tx, NO_COMMIT, writes));
    return undefined;
  } catch (error) {
    if (!isSqlError(error) && !(error instanceof Problem)) throw error;
    return isSqlError(error) ? error : undefined;
  }
}
