import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Box } from '@metes/geometry';
import { WORLD } from '@metes/model';
import sqlite from 'node-sqlite3-wasm';
import { projFile } from '../../base/proj-file.ts';

let database: sqlite.Database | undefined;
const statements = new Map<string, sqlite.Statement>();

/** This SQLite puts a lock beside its file, so it gets a copy. That loses its name once it is open, and is never left behind. */
function open(): sqlite.Database {
  const folder = mkdtempSync(join(tmpdir(), 'metes-proj-'));
  try {
    writeFileSync(join(folder, 'proj.db'), readFileSync(projFile()));
    const opened = new sqlite.Database(join(folder, 'proj.db'), { readOnly: true });
    opened.exec('pragma locking_mode = exclusive; select count(*) from metadata');
    return opened;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function queryProj<Row>(query: string, ...values: (string | number)[]): Row[] {
  database ??= open();
  const statement = statements.get(query) ?? database.prepare(query);
  statements.set(query, statement);
  return statement.all(values) as Row[];
}

let units: Map<number, number | null> | undefined;

const DEGREE = 9122;
/** 52.0915 is 52° 9′ 15″. */
const SEXAGESIMAL = 9110;

/** In metres, radians or as a plain factor. */
export function inBaseUnits(value: number, unit: number): number {
  units ??= new Map(
    queryProj<{ code: number; conv_factor: number | null }>(
      `select code, conv_factor from unit_of_measure where auth_name = 'EPSG'`,
    ).map(({ code, conv_factor }) => [code, conv_factor]),
  );
  return value * (units.get(unit) ?? Number.NaN);
}

export function inDegrees(value: number, unit: number): number {
  if (unit !== SEXAGESIMAL) return value * (inBaseUnits(1, unit) / inBaseUnits(1, DEGREE));
  const [degrees, digits] = Math.abs(value).toFixed(12).split('.');
  const seconds = Number(`${digits.slice(2, 4)}.${digits.slice(4)}`);
  return Math.sign(value) * (Number(degrees) + Number(digits.slice(0, 2)) / 60 + seconds / 3600);
}

/** Of a CRS or an operation. Where it has several, this is the first. */
export function areaOfUse(table: string, authority: string, code: string | number): { area: Box; words: string } {
  const [row] = queryProj<{ words: string; west: number; south: number; east: number; north: number }>(
    `select e.description as words, west_lon as west, south_lat as south, east_lon as east, north_lat as north
     from usage u join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
     where object_table_name = ? and object_auth_name = ? and object_code = ? and west_lon is not null`,
    table,
    authority,
    code,
  );
  return row ? { area: [row.west, row.south, row.east, row.north], words: row.words } : { area: WORLD, words: '' };
}
