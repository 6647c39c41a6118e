import { closeSync, openSync, writeSync } from 'node:fs';
import { type Geometry, parseTypeName, parseWkb, type TypeName } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import sqlite, { type Database, type NormalQueryResult as Row } from 'node-sqlite3-wasm';
import { problem } from '../../../base/problem.ts';
import { quoteName } from '../../../db/names.ts';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
import {
  type Cell,
  type Column,
  type Dataset,
  type SourceCrs,
  type SourceFeature,
  shortestFloat,
} from '../../infer/dataset.ts';
import { accepted, assertFeatureSize, damaged, type Input } from '../../io/input.ts';
import type { Warnings } from '../../io/warnings.ts';

/** By the three bits of a geometry's flags that say which envelope it has. */
const HEADER_BYTES = [8, 40, 56, 56, 72];
const MAX_CODES = 20;

const FIELD_TYPES: readonly [RegExp, FieldType][] = [
  [/^BOOL/, 'boolean'],
  [/^(TINY|SMALL|MEDIUM|BIG)?INT/, 'integer'],
  [/^(REAL|FLOAT|DOUBLE|NUMERIC|DECIMAL)/, 'real'],
  [/^(DATETIME|TIMESTAMP)/, 'datetime'],
  [/^DATE/, 'date'],
];

/** A view or a virtual table runs SQL that the file chose, so only plain tables are ever read. */
function plainTables(database: Database): Set<string> {
  const rows = database.all("select name from pragma_table_list where schema = 'main' and type = 'table'") as Row[];
  return new Set(rows.map(({ name }) => String(name).toLowerCase()));
}

function crsOf(database: Database, id: Row[string]): SourceCrs | undefined {
  const row = database.get('select * from gpkg_spatial_ref_sys where srs_id = ?', [id]) as Row | null;
  if (!row || Number(id) <= 0 || /^undefined/i.test(String(row.srs_name))) return undefined;
  const wkt = [row.definition, row.definition_12_063].find((text) => String(text).includes('['));
  const isRegistered = /^(EPSG|ESRI)$/i.test(String(row.organization));
  return {
    code: isRegistered ? `${row.organization}:${row.organization_coordsys_id}` : undefined,
    wkt: wkt?.toString(),
  };
}

function readGeometry(blob: Row[string], where: string, input: Input): Geometry | null {
  if (blob === null) return null;
  if (!(blob instanceof Uint8Array) || blob[0] !== 0x47 || blob[1] !== 0x50)
    throw damaged(`${where}: its geometry is damaged.`);
  assertFeatureSize(blob.length, input.limits);
  return accepted(parseWkb(blob.subarray(HEADER_BYTES[(blob[3] >> 1) & 7])), where);
}

/** Counts the rows and, in the same scan, finds the types that occur from the five bytes that start each WKB. */
function summarize(database: Database, table: string, column: string): { count: number; types: TypeName[] } {
  const envelope = `(instr('0123456789ABCDEF', substr(hex(substr(${column}, 4, 1)), 2)) - 1) / 2`;
  const start = `case ${envelope} ${HEADER_BYTES.map((bytes, at) => `when ${at} then ${bytes + 1}`).join(' ')} end`;
  const row = database.get(
    `select count(*) as count, group_concat(distinct hex(substr(${column}, ${start}, 5))) as heads from ${table}`,
  );
  const types = String(row?.heads)
    .split(',', 200)
    .flatMap((head) => {
      // Zeros complete it to an empty geometry or to a point, whose length depends on its dimensions.
      const completed = [4, 16, 24, 32].map((length) =>
        parseWkb(Buffer.concat([Buffer.from(head, 'hex'), Buffer.alloc(length)])),
      );
      return completed.flatMap((geometry) => (isRefusal(geometry) ? [] : geometry));
    });
  return { count: Number(row?.count), types };
}

function toCell(value: Row[string], { name, type }: Column, warnings: Warnings): Cell {
  if (typeof value === 'bigint') return { kind: 'number', text: String(value) };
  if (!(value instanceof Uint8Array))
    return type === 'json' && typeof value === 'string' ? { kind: 'json', text: value } : value;
  warnings.add('binary_as_text', `The binary values of "${name}" are kept as hexadecimal text.`, { field: name });
  return Buffer.from(value).toString('hex');
}

/** What a column demands of its values, in words. `domain` has its rows of `gpkg_data_column_constraints`. */
function demandsOf(column: Row, domain: readonly Row[]): string[] {
  const codes = domain
    .filter((row) => row.constraint_type === 'enum')
    .map(({ value, description }) => (description ? `${value} = ${description}` : String(value)));
  const demands = domain.flatMap(({ constraint_type, min, max, value }) => {
    if (constraint_type === 'range') return `the range ${min} to ${max}`;
    return constraint_type === 'glob' ? `the pattern ${value}` : [];
  });
  if (codes.length > 0)
    demands.push(`the values ${codes.slice(0, MAX_CODES).join(', ')}${codes.length > MAX_CODES ? ', …' : ''}`);
  if (column.dflt_value !== null && !/^null$/i.test(String(column.dflt_value)))
    demands.push(`the default ${column.dflt_value}`);
  if (column.notnull && !column.pk) demands.push('that a value is required');
  return demands;
}

function openTable(database: Database, tables: ReadonlySet<string>, name: string, input: Input): Dataset {
  const about = (table: string, condition = ''): Row[] =>
    tables.has(table)
      ? (database.all(`select * from ${table} where lower(table_name) = lower(?) ${condition}`, [name]) as Row[])
      : [];
  const [shape] = about('gpkg_geometry_columns');
  const jsonColumns = about('gpkg_data_columns', "and mime_type = 'application/json'").map((row) => row.column_name);
  const stored = (database.all('select * from pragma_table_info(?)', [name]) as Row[]).filter(
    (column) => String(column.name).toLowerCase() !== String(shape?.column_name).toLowerCase(),
  );
  const table = quoteName(name);
  const geometry = shape ? quoteName(String(shape.column_name)) : 'null';
  const keys = stored.filter(({ pk }) => pk);
  const key =
    keys.length === 1 && /^integer$/i.test(String(keys[0].type)) ? quoteName(String(keys[0].name)) : undefined;
  const hasKeys = key && database.get(`select 1 where (select max(${key}) from ${table}) >= 1 << 52`) === null;
  const columns = stored.map((column): Column => {
    const type = FIELD_TYPES.find(([pattern]) => pattern.test(String(column.type).toUpperCase()))?.[1] ?? 'text';
    return {
      name: String(column.name),
      type: jsonColumns.includes(column.name) ? 'json' : type,
      isKey: Boolean(hasKeys && column.pk),
    };
  });
  const described = about('gpkg_data_columns');
  const demands = stored.map((column) => {
    const domain = described.find((row) => row.column_name === column.name)?.constraint_name;
    const rows =
      domain && tables.has('gpkg_data_column_constraints')
        ? database.all('select * from gpkg_data_column_constraints where constraint_name = ? limit ?', [
            domain,
            MAX_CODES + 1,
          ])
        : [];
    return demandsOf(column, rows as Row[])
      .join('; ')
      .slice(0, 1000);
  });
  const isFloat = stored.map(({ type }) => /^float$/i.test(String(type)));
  const aliases = columns.map((_, at) => `c${at}`);
  const selected = [`${geometry} as g`, ...columns.map((column, at) => `${quoteName(column.name)} as ${aliases[at]}`)];
  const declared = parseTypeName(
    `${shape?.geometry_type_name} ${shape?.z === 1 ? 'Z' : ''}${shape?.m === 1 ? 'M' : ''}`,
  );
  return {
    name,
    format: 'GeoPackage',
    unit: 'Feature',
    columns,
    crs: shape && tables.has('gpkg_spatial_ref_sys') ? crsOf(database, shape.srs_id) : undefined,
    declaredType: isRefusal(declared) ? undefined : declared,
    summarize: () => summarize(database, table, geometry),
    *read(warnings): Generator<SourceFeature> {
      for (const [at, { name: field }] of columns.entries()) {
        if (demands[at])
          warnings.add('constraint_skipped', `"${field}" is imported without its settings: ${demands[at]}.`, { field });
      }
      const statement = database.prepare(`select ${selected.join()} from ${table} ${key ? `order by ${key}` : ''}`);
      let place = 0;
      try {
        for (const row of statement.iterate() as Iterable<Row>) {
          const cells = aliases.map((alias, at) => {
            const value = row[alias];
            return isFloat[at] && typeof value === 'number'
              ? shortestFloat(value)
              : toCell(value, columns[at], warnings);
          });
          const where = `Feature ${++place}`;
          yield { place, ...shapeOrFault(where, warnings, () => readGeometry(row.g, where, input)), cells };
        }
      } finally {
        statement.finalize();
      }
    },
  };
}

/** QGIS leaves files marked as using a write-ahead log, for which SQLite would want shared memory. */
function clearLogMark(path: string): void {
  const descriptor = openSync(path, 'r+');
  writeSync(descriptor, Uint8Array.of(1, 1), 0, 2, 18);
  closeSync(descriptor);
}

/** `onClose` takes what has to run once the datasets are done with. */
export function openGeoPackage(input: Input): Dataset[] {
  if (input.sibling('gpkg-wal')) {
    throw problem('invalid_file.open_geopackage');
  }
  clearLogMark(input.path);
  const database = new sqlite.Database(input.path, { readOnly: true });
  input.onClose(() => database.close());
  database.exec('pragma trusted_schema = off; pragma cell_size_check = on; pragma locking_mode = exclusive');
  const tables = plainTables(database);
  if (!tables.has('gpkg_contents')) throw damaged('The file is an SQLite database, but no GeoPackage.');
  return (database.all('select table_name, data_type from gpkg_contents') as Row[]).flatMap(
    ({ table_name, data_type }) => {
      const name = String(table_name);
      if (name === 'layer_styles') return [];
      if (/^(features|attributes|aspatial)$/i.test(String(data_type)) && tables.has(name.toLowerCase())) {
        return openTable(database, tables, name, input);
      }
      input.warnings.add('layer_skipped', `"${name}" is left out, as it is a view or a raster.`, { field: name });
      return [];
    },
  );
}
