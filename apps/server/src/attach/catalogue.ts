import { sql } from 'kysely';
import type { Db } from '../db/database.ts';

/** What PostgreSQL's catalogue says of a column. A domain counts as the type that it is built on. */
export interface ColumnFacts {
  readonly name: string;
  readonly number: number;
  /** Without a length, so that a cast to it cuts nothing off. */
  readonly type: string;
  /** With its length, precision, or geometry type and SRID. */
  readonly fullType: string;
  /** The name in `pg_type`, which has no schema. */
  readonly typeName: string;
  readonly notNull: boolean;
  readonly unique: boolean;
  /** As SQL. For an identity column, the call that gives its next value. */
  readonly default: string | null;
  readonly generated: boolean;
  readonly alwaysIdentity: boolean;
  readonly labels: string[] | null;
  /** The target of a foreign key that consists of this column. */
  readonly references: { readonly schema: string; readonly table: string; readonly column: string } | null;
}

export interface TableFacts {
  readonly oid: number;
  readonly schema: string;
  readonly table: string;
  readonly kind: 'table' | 'view' | 'materialized view' | 'foreign table';
  readonly owner: string;
  /** It stores its rows itself, so that their `ctid` tells them apart. */
  readonly isOneFile: boolean;
  readonly primaryKey: string[];
  /** Those that editing takes and Metes's database user lacks. */
  readonly missingRights: string[];
  /** A trigger may fill in what a new row leaves empty. */
  readonly fillsInserts: boolean;
  readonly columns: ColumnFacts[];
}

const COLUMNS = sql`
  select attname as name, attnum as number, format_type(base.oid, -1) as type,
    format_type(base.oid, base.modifier) as "fullType", base.typname as "typeName",
    attnotnull or base.not_null as "notNull", attgenerated <> '' as generated, attidentity = 'a' as "alwaysIdentity",
    exists (select from pg_index where indrelid = c.oid and indisunique and indnkeyatts = 1 and indkey[0] = attnum
      and indpred is null) as unique,
    case when attidentity <> '' then format('nextval(%L::regclass)', (
        select objid::regclass from pg_depend where classid = 'pg_class'::regclass and refclassid = classid
          and refobjid = c.oid and refobjsubid = attnum and deptype = 'i' limit 1))
      else coalesce((select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = c.oid and adnum = attnum),
        (select typdefault from pg_type where oid = atttypid)) end as default,
    (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = base.oid) as labels,
    (select json_build_object('schema', fn.nspname, 'table', f.relname, 'column', fa.attname)
      from pg_constraint k join pg_class f on f.oid = confrelid join pg_namespace fn on fn.oid = f.relnamespace
        join pg_attribute fa on fa.attrelid = confrelid and fa.attnum = confkey[1]
      where conrelid = c.oid and contype = 'f' and conkey = array[a.attnum] order by k.oid limit 1) as references
  from pg_attribute a, lateral (
    with recursive chain as (
      select oid, typname, typbasetype, typtypmod, atttypmod as modifier, typnotnull as not_null from pg_type where oid = atttypid
      union all
      select t.oid, t.typname, t.typbasetype, t.typtypmod, chain.typtypmod, not_null or t.typnotnull
      from chain join pg_type t on t.oid = chain.typbasetype
    ) select * from chain where typbasetype = 0
  ) base
  where attrelid = c.oid and attnum > 0 and not attisdropped`;

/** The tables and views that meet `condition`, in which `c` is their `pg_class` and `n` their `pg_namespace`. */
export async function readTables(db: Db, condition: ReturnType<typeof sql>): Promise<TableFacts[]> {
  const { rows } = await sql<TableFacts>`
    select c.oid, nspname as schema, relname as table, pg_get_userbyid(relowner) as owner,
      relkind in ('r', 'm') and not relhassubclass as "isOneFile",
      case relkind when 'v' then 'view' when 'm' then 'materialized view' when 'f' then 'foreign table' else 'table' end as kind,
      array(select attname::text from pg_constraint join pg_attribute on attrelid = conrelid and attnum = any(conkey)
        where conrelid = c.oid and contype = 'p') as "primaryKey",
      array(select wanted from unnest(array['INSERT', 'UPDATE', 'DELETE', 'TRIGGER']) wanted
        where not has_table_privilege(c.oid, wanted)) as "missingRights",
      -- The bits of BEFORE INSERT FOR EACH ROW.
      exists (select from pg_trigger where tgrelid = c.oid and tgtype & 7 = 7) as "fillsInserts",
      coalesce((select json_agg(each order by number) from (${COLUMNS}) each), '[]') as columns
    from pg_class c join pg_namespace n on n.oid = relnamespace
    where relkind in ('r', 'p', 'v', 'm', 'f') and ${condition} order by nspname, relname`.execute(db);
  return rows;
}

export async function readTable(db: Db, schema: string, table: string): Promise<TableFacts | undefined> {
  return (await readTables(db, sql`nspname = ${schema} and relname = ${table}`))[0];
}

export function isSpatial({ typeName }: ColumnFacts): boolean {
  return typeName === 'geometry' || typeName === 'geography';
}
