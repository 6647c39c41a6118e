import { distinctNames } from '@metes/api/export-formats';
import { type Box, bounds, formatWkb, type Geometry, hasArcs, hasM, hasZ, unionOfBoxes } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import sqlite, { type JSValue } from 'node-sqlite3-wasm';
import { quoteName } from '../../../db/names.ts';
import { asDouble, type ExportedFeature, type Output, type Sink } from '../../io/sink.ts';

const COLUMN_TYPES: Record<FieldType, string> = {
  text: 'TEXT',
  integer: 'INTEGER',
  real: 'REAL',
  boolean: 'BOOLEAN',
  date: 'DATE',
  datetime: 'DATETIME',
  json: 'TEXT',
};

const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

/** The tables that version 1.2 of the standard asks for, and those of its schema extension, which marks JSON columns. */
const SCHEMA = `
  pragma application_id = 0x47504B47; pragma user_version = 10200; pragma journal_mode = off; pragma synchronous = off;
  begin;
  create table gpkg_spatial_ref_sys (srs_name TEXT not null, srs_id INTEGER not null primary key, organization TEXT not null,
    organization_coordsys_id INTEGER not null, definition TEXT not null, description TEXT);
  insert into gpkg_spatial_ref_sys values ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', null),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', null), ('WGS 84', 4326, 'EPSG', 4326, '${WGS84_WKT}', null);
  create table gpkg_contents (table_name TEXT not null primary key, data_type TEXT not null, identifier TEXT unique,
    description TEXT default '', last_change DATETIME not null default (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER references gpkg_spatial_ref_sys (srs_id));
  create table gpkg_geometry_columns (table_name TEXT not null unique references gpkg_contents (table_name),
    column_name TEXT not null, geometry_type_name TEXT not null,
    srs_id INTEGER not null references gpkg_spatial_ref_sys (srs_id), z TINYINT not null, m TINYINT not null,
    primary key (table_name, column_name));
  create table gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT not null, definition TEXT not null,
    scope TEXT not null, unique (table_name, column_name, extension_name));
  create table gpkg_data_columns (table_name TEXT not null, column_name TEXT not null, name TEXT, title TEXT,
    description TEXT, mime_type TEXT, constraint_name TEXT, primary key (table_name, column_name), unique (table_name, name));
  create table gpkg_data_column_constraints (constraint_name TEXT not null, constraint_type TEXT not null, value TEXT,
    min NUMERIC, min_is_inclusive BOOLEAN, max NUMERIC, max_is_inclusive BOOLEAN, description TEXT,
    unique (constraint_name, constraint_type, value));`;

const CURVE_TYPES = ['CIRCULARSTRING', 'COMPOUNDCURVE', 'CURVEPOLYGON', 'MULTICURVE', 'MULTISURFACE'];

function blobOf(geometry: Geometry, box: Box, srid: number): Buffer {
  // "GP", version 0, then little-endian with an envelope of x and y.
  const head = Buffer.concat([Buffer.from([0x47, 0x50, 0, 0b11])], 40);
  head.writeInt32LE(srid, 4);
  for (const [at, side] of [0, 2, 1, 3].entries()) head.writeDoubleLE(box[side], 8 + at * 8);
  return Buffer.concat([head, formatWkb(geometry)]);
}

export function geoPackageSink({ path, id, name, typeName, crs, fields, warnings }: Output): Sink {
  const database = new sqlite.Database(path);
  const table = id.replace(/^(gpkg|sqlite|rtree)_/, 'layer_$&');
  const [key, shape] = distinctNames(
    ['fid', 'geom'],
    fields.map((field) => field.name),
  );
  const columns = [
    `${key} INTEGER primary key autoincrement not null`,
    ...fields.map((field) => `${quoteName(field.name)} ${COLUMN_TYPES[field.type]}`),
  ];
  if (typeName) columns.push(`${shape} ${typeName.type}`);
  database.exec(`${SCHEMA} create table ${quoteName(table)} (${columns.join(', ')})`);
  const insert = database.prepare(`insert into ${quoteName(table)} values (${columns.map(() => '?')})`);
  const [authority, number] = crs?.code.split(':') ?? [];
  const srid = Number(number ?? 0);
  let extent: Box | undefined;
  let isCurved = CURVE_TYPES.includes(typeName?.type ?? '');

  const bound = (value: ExportedFeature['values'][number], at: number): JSValue => {
    if (value === null) return null;
    if (fields[at].type === 'datetime') return String(value).replace(/(?<=:\d\d)Z$/, '.000Z');
    return fields[at].type === 'integer'
      ? BigInt(value)
      : fields[at].type === 'real'
        ? asDouble(value, fields[at], warnings)
        : value;
  };
  const extend = (target: string, column: string | null, extension: string, section: string): unknown =>
    database.run("insert into gpkg_extensions values (?, ?, ?, ?, 'read-write')", [
      target,
      column,
      extension,
      `http://www.geopackage.org/spec120/#${section}`,
    ]);
  const close = (): void => {
    if (!insert.isFinalized) insert.finalize();
    if (database.isOpen) database.close();
  };
  return {
    close,
    write(features): void {
      for (const { id: featureId, geometry, values } of features) {
        const box = geometry && bounds(geometry);
        if (box) extent = extent ? unionOfBoxes(extent, box) : box;
        isCurved ||= geometry !== null && (hasArcs(geometry) || CURVE_TYPES.includes(geometry.type));
        const row = [typeof featureId === 'number' ? BigInt(featureId) : null, ...values.map(bound)];
        insert.run(typeName ? [...row, box && blobOf(geometry, box, srid)] : row);
      }
    },
    finish(): void {
      if (crs)
        database.run('insert or ignore into gpkg_spatial_ref_sys values (?, ?, ?, ?, ?, null)', [
          crs.name,
          srid,
          authority,
          srid,
          crs.wkt,
        ]);
      database.run(
        'insert into gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, max_x, max_y) values (?, ?, ?, ?, ?, ?, ?, ?)',
        [table, typeName ? 'features' : 'attributes', name, crs ? srid : null, ...(extent ?? [null, null, null, null])],
      );
      if (typeName) {
        database.run('insert into gpkg_geometry_columns values (?, ?, ?, ?, ?, ?)', [
          table,
          shape,
          typeName.type,
          srid,
          hasZ(typeName.layout),
          hasM(typeName.layout),
        ]);
      }
      for (const type of isCurved ? CURVE_TYPES : [])
        extend(table, shape, `gpkg_geom_${type}`, 'extension_geometry_types');
      for (const each of ['gpkg_data_columns', 'gpkg_data_column_constraints'])
        extend(each, null, 'gpkg_schema', 'extension_schema');
      for (const field of fields.filter(({ type }) => type === 'json')) {
        database.run(
          "insert into gpkg_data_columns (table_name, column_name, mime_type) values (?, ?, 'application/json')",
          [table, field.name],
        );
      }
      database.exec('commit');
      close();
    },
  };
}
