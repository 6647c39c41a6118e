import { formatWkb } from '@metes/geometry';
import { groupBy } from '@metes/model';
import { sql } from 'kysely';
import { problem } from '../base/problem.ts';
import type { Tx } from '../db/database.ts';
import type { Column } from '../db/table-mapping.ts';
import { byLayer, type StoredLayer } from '../store/stored-layer.ts';
import { columnOf, fromText, geometryOf, keyOf, type Sql, tableOf } from '../store/table-sql.ts';
import { readColumnDefaults } from './column-defaults.ts';
import type { Write } from './merge-target.ts';

/** Rows of one layer that one INSERT, UPDATE or DELETE can write. */
interface RowGroup {
  readonly layer: StoredLayer;
  readonly op: Write['op'];
  readonly writes: readonly Write[];
  /** The fields that any of them writes. */
  readonly fields: readonly string[];
  /** By column, what an inserted row takes for a field that it does not write. */
  readonly defaults?: ReadonlyMap<string, Sql>;
}

function toGroup(layer: StoredLayer, writes: readonly Write[], defaults?: RowGroup['defaults']): RowGroup {
  const fields = [...new Set(writes.flatMap(({ texts }) => Object.keys(texts)))];
  return { layer, op: writes[0].op, writes, fields, defaults };
}

/** A column takes its default only if the INSERT leaves it out, so rows that name different fields need its expression. */
async function insertGroups(tx: Tx, layer: StoredLayer, own: readonly Write[]): Promise<RowGroup[]> {
  const shapeOf = ({ texts }: Write): string[] => Object.keys(texts);
  const shape = shapeOf(own[0]).join('\0');
  if (own.every((write) => shapeOf(write).join('\0') === shape)) return [toGroup(layer, own)];
  const defaults = await readColumnDefaults(tx, layer);
  const lacksDefault = (field: string): boolean => !defaults.has(layer.mapping.columns[field].name);
  const alike = groupBy(own, (write) => shapeOf(write).filter(lacksDefault).join('\0'));
  return [...alike.values()].map((writes) => toGroup(layer, writes, defaults));
}

/** Deletes come first and inserts last, so that a unique value is given up before it is taken. */
async function toGroups(tx: Tx, all: readonly Write[]): Promise<RowGroup[]> {
  const groups: RowGroup[] = [];
  for (const op of ['delete', 'update', 'insert']) {
    for (const [layer, own] of byLayer(all.filter((write) => write.op === op))) {
      groups.push(...(op === 'insert' ? await insertGroups(tx, layer, own) : [toGroup(layer, own)]));
    }
  }
  return groups;
}

/**
 * The group as a relation: `key`, `old`, `moved`, `geom`, and for field n its text `cn`. `written` has a 1 for each field
 * that the row writes, as a relation has too few columns to give each of a wide layer's fields a second.
 */
function relationOf({ layer, writes, fields }: RowGroup): Sql {
  // All geometries travel as one binary parameter, which spares spelling them in hex and parsing that again.
  const shapes = writes.map(({ geometry }) => (geometry ? formatWkb(geometry) : new Uint8Array(0)));
  let end = 1;
  const starts = shapes.map(({ length }) => {
    end += length;
    return end - length;
  });
  const lists: [name: string, type: string, values: unknown[]][] = [
    ['key', 'text', writes.map(({ key }) => key)],
    ['old', 'jsonb', writes.map(({ oldTexts }) => (oldTexts ? JSON.stringify(oldTexts) : null))],
    ['moved', 'boolean', writes.map(({ geometry }) => geometry !== undefined)],
    ['written', 'text', writes.map(({ texts }) => fields.map((name) => Number(Object.hasOwn(texts, name))).join(''))],
    ['start', 'integer', starts],
    ['size', 'integer', shapes.map(({ length }) => length)],
  ];
  for (const [at, name] of fields.entries()) {
    lists.push([`c${at}`, 'text', writes.map(({ texts }) => (Object.hasOwn(texts, name) ? texts[name] : null))]);
  }
  const wkb = sql`substring(${Buffer.concat(shapes)}::bytea from start for size)`;
  // `rows from` takes any number of lists, where a function takes at most 100 arguments.
  return sql`select *, case when size > 0 then ST_GeomFromWKB(${wkb}, ${layer.mapping.geometry?.srid ?? 0}) end as geom
    from rows from (${sql.join(lists.map(([, type, values]) => sql`unnest(${values}::${sql.raw(type)}[])`))})
    as u(${sql.raw(lists.map(([name]) => name).join())})`;
}

function statementOf({ layer, op, fields, defaults }: RowGroup, source: Sql): Sql {
  const { key, geometry, columns } = layer.mapping;
  const newKey = fromText(sql`v.key`, key);
  if (op === 'delete') return sql`delete from ${tableOf(layer)} t using ${source} v where ${keyOf(layer)} = ${newKey}`;
  const defaultOf = (column: Column): Sql | undefined => {
    const value = defaults?.get(column.name);
    return value && fromText(value, column);
  };
  const written = fields.map((name, at) => ({
    column: sql.id(columns[name].name),
    value: fromText(sql.raw(`v.c${at}`), columns[name]),
    when: sql.raw(`substr(v.written, ${at + 1}, 1) = '1'`),
    otherwise: columnOf(layer, name),
    fallback: defaultOf(columns[name]),
  }));
  if (geometry && !geometry.generated)
    written.push({
      column: sql.id(geometry.name),
      value: sql`v.geom`,
      when: sql`v.moved`,
      otherwise: geometryOf(layer),
      fallback: undefined,
    });
  if (op === 'insert') {
    // A text key is a field too.
    const others = written.filter((_, at) => at >= fields.length || columns[fields[at]].name !== key.name);
    const values = others.map(({ value, when, fallback }) =>
      fallback ? sql`case when ${when} then ${value} else ${fallback} end` : value,
    );
    return sql`insert into ${tableOf(layer)} (${sql.join([sql.id(key.name), ...others.map(({ column }) => column)])})
      overriding system value select ${sql.join([newKey, ...values])} from ${source} v`;
  }
  const assignments = written.map(
    ({ column, value, when, otherwise }) => sql`${column} = case when ${when} then ${value} else ${otherwise} end`,
  );
  return sql`update ${tableOf(layer)} t set ${sql.join(assignments)} from ${source} v where ${keyOf(layer)} = ${newKey}`;
}

/** It reads the table as the statement found it, so it sees the old geometries. */
function historyOf({ layer, op }: RowGroup, source: Sql, commitId: string): Sql {
  const old = op === 'insert' ? sql`null::geometry` : geometryOf(layer);
  const join =
    op === 'insert'
      ? sql``
      : sql`join ${tableOf(layer)} t on ${keyOf(layer)} = ${fromText(sql`v.key`, layer.mapping.key)}`;
  return sql`insert into metes.changes
      (commit_id, layer_key, feature_id, op, old_values, geometry_changed, old_geometry, min_x, min_y, max_x, max_y)
    select ${commitId}::bigint, ${layer.key}::integer, key, ${op}::text, old, moved, wkb, least(ST_XMin(a), ST_XMin(b)),
      least(ST_YMin(a), ST_YMin(b)), greatest(ST_XMax(a), ST_XMax(b)), greatest(ST_YMax(a), ST_YMax(b))
    from (
      select v.key, v.old, v.moved, case when v.moved then ST_AsBinary(${old}, 'NDR') end as wkb,
        ${old}::box3d as a, v.geom::box3d as b
      from ${source} v ${join} offset 0
    ) boxed`;
}

/**
 * Writes all layers and their history in one statement. PostgreSQL checks foreign keys when a statement ends, even
 * those that cannot be deferred, so neither the order of the edits nor a circle of references matters.
 */
export async function writeRows(tx: Tx, commitId: string, writes: readonly Write[]): Promise<void> {
  const groups = await toGroups(tx, writes);
  if (groups.length === 0) return;
  const parts = groups.map((group, at) => {
    const source = sql.raw(`v${at}`);
    const written = sql.raw(`w${at}`);
    const history = sql.raw(`h${at}`);
    return sql`${source} as materialized (${relationOf(group)}), ${written} as (${statementOf(group, source)} returning 1),
      ${history} as (${historyOf(group, source, commitId)} returning 1)`;
  });
  // Counting them one after the other is also what runs them in order.
  const counts = sql.raw(
    groups.map((_, at) => `least((select count(*) from w${at}), (select count(*) from h${at}))::integer`).join(),
  );
  const { rows } = await sql<{ counts: number[] }>`with ${sql.join(parts)} select array[${counts}] as counts`.execute(
    tx,
  );
  const short = groups.find((group, at) => rows[0]?.counts[at] !== group.writes.length);
  if (short) {
    throw problem('not_written', { layer: short.layer.name });
  }
  await sql`set constraints all immediate`.execute(tx);
}
