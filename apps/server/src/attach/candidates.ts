import type { TableInfo } from '@metes/api/tables';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Db } from '../db/database.ts';
import { quoteName } from '../db/names.ts';
import { ownTableNames } from '../db/own-tables.ts';
import type { Sql } from '../store/table-sql.ts';
import { isSpatial, readTable, readTables, type TableFacts } from './catalogue.ts';
import { declaredGeometry } from './table-geometry.ts';
import { readOnlyReasonOf } from './table-key.ts';

/** Why the relation `c` in the schema `n` cannot be attached, or null. */
const refusal = (): Sql => sql`case
  when nspname = 'metes' and relname = any(${ownTableNames()}) or nspname = 'metes_staging'
    or exists (select from metes.layers where not mapping ? 'attached'
    and mapping ->> 'schema' = nspname and mapping ->> 'table' = relname) then 'It is one of Metes''s own tables.'
  when nspname ~ '^pg_' or nspname = 'information_schema'
    or exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e')
    then 'It belongs to PostgreSQL or one of its extensions.'
  when relispartition then 'It is a partition. Attach the table that it is part of.'
  when not (has_schema_privilege(n.oid, 'usage') and has_table_privilege(c.oid, 'select'))
    then 'Metes''s database user may not read it.'
  when not relispopulated then 'It has not been refreshed yet.'
end`;

const PART = '(?:"((?:[^"]|"")+)"|([^."]+))';
const SQL_NAME = new RegExp(`^(?:${PART}\\.)?${PART}$`);

function quotedIfNeeded(name: string): string {
  return /[."]/.test(name) ? quoteName(name) : name;
}

/** The schemas and tables that `name` can mean: as it is written, then as SQL would fold it. */
function readings(name: string, defaultSchema: string): [schema: string, table: string][] {
  const [, quotedSchema, schema, quotedTable, table] = SQL_NAME.exec(name) ?? [];
  if (quotedTable === undefined && table === undefined) return [];
  return [(plain: string): string => plain, (plain: string): string => plain.toLowerCase()].map((fold) => [
    quotedSchema?.replaceAll('""', '"') ?? (schema === undefined ? defaultSchema : fold(schema)),
    quotedTable?.replaceAll('""', '"') ?? fold(table),
  ]);
}

export async function requireCandidate(db: Db, name: string): Promise<TableFacts> {
  const path = await sql<{ schemas: string[] }>`select current_schemas(false)::text[] as schemas`.execute(db);
  const schemas = [...new Set(['public', ...path.rows[0].schemas])];
  for (const [schema, table] of schemas.flatMap((each) => readings(name, each))) {
    const found = await readTable(db, schema, table);
    if (!found) continue;
    const { rows } = await sql<{ refusal: string | null }>`
      select ${refusal()} as refusal from pg_class c join pg_namespace n on n.oid = relnamespace where c.oid = ${found.oid}
    `.execute(db);
    if (rows[0].refusal === null) return found;
    throw problem('not_attachable', { name, refusal: rows[0].refusal });
  }
  throw problem('not_found.table', { table: name });
}

export async function listCandidates(db: Db): Promise<TableInfo[]> {
  const tables = await readTables(db, sql`${refusal()} is null`);
  const { rows: attached } = await sql<{ schema: string; table: string; project: string }>`
    select mapping ->> 'schema' as schema, mapping ->> 'table' as table, project_id as project
    from metes.layers where mapping ? 'attached' order by project_id`.execute(db);
  return tables.map((facts) => ({
    table: `${quotedIfNeeded(facts.schema)}.${quotedIfNeeded(facts.table)}`,
    name: facts.table,
    kind: facts.kind,
    geometryColumns: facts.columns.filter(isSpatial).map((column) => {
      const { type = 'Geometry', srid } = declaredGeometry(column);
      return { name: column.name, type, srid };
    }),
    readOnlyReason: readOnlyReasonOf(facts),
    projects: attached
      .filter(({ schema, table }) => schema === facts.schema && table === facts.table)
      .map(({ project }) => project),
  }));
}
