import { readdirSync, readFileSync } from 'node:fs';
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { newDatabase } from '../testing/test-server.ts';
import { type Database, type DatabaseOptions, openDatabase } from './database.ts';
import { inTransaction } from './transaction.ts';

// That a kill loses nothing and leaves no lock is in e2e/command-line.test.ts, which has a process to kill.

const syncCounter = new Int32Array(new SharedArrayBuffer(4));
let options: DatabaseOptions;
let database: Database;
const run = async (text, on = database.db) => (await sql.raw(text).execute(on)).rows;
const notes = async (kind) => (await run(`select count(*)::integer from notes where kind = '${kind}'`))[0].count;

beforeAll(async () => {
  options = await newDatabase();
  database = await openDatabase({ ...options, syncCounter, statementTimeoutMs: 5000 });
  await run('create table notes (kind text)');
});
afterAll(() => database.close());

test('every commit reaches the disk', async () => {
  const before = syncCounter[0];
  for (let n = 0; n < 20; n++) await run("insert into notes values ('synced')");
  expect(syncCounter[0] - before).toBeGreaterThanOrEqual(20);
});

test('transactions that start together do not mix', async () => {
  const attempts = Array.from({ length: 25 }, (_, n) =>
    inTransaction(database.db, async (tx) => {
      await run("insert into notes values ('together')", tx);
      await run(`select 1 / ${n % 5}`, tx);
    }),
  );
  await Promise.allSettled(attempts);
  expect(await notes('together')).toBe(20);
});

test('a folder that is open cannot be opened again', async () => {
  await expect(openDatabase(options)).rejects.toThrow('Another Metes is using the data folder');
});

test('an exception inside GEOS fails its whole transaction, and the database goes on', async () => {
  const work = inTransaction(database.db, async (tx) => {
    await run("insert into notes values ('before the exception')", tx);
    await run(
      "select ST_Intersection('POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))', 'POLYGON ((1 1, 9 1, 9 9, 1 9, 1 1))'::geometry)",
      tx,
    );
  });
  await expect(work).rejects.toThrow();
  expect([await notes('before the exception'), await notes('synced')]).toEqual([0, 20]);
});

test('an endless statement blocks no timer, and is ended', async () => {
  let ticks = 0;
  const timer = setInterval(() => ticks++, 10);
  await expect(run('do $$ begin loop end loop; end $$')).rejects.toThrow('took too long');
  clearInterval(timer);
  expect(ticks).toBeGreaterThan(1);
  expect(await notes('synced')).toBe(20);
});

/** The arguments of each function that PostGIS implements itself, without GEOS, PROJ or protobuf. */
const SAFE_CALLS = {
  ...Object.fromEntries(
    'AsBinary AsTWKB HasArc 3DExtent XMin XMax YMin YMax SRID Zmflag CurveToLine BoundingDiagonal Length MemSize'
      .split(' ')
      .map((name) => [`ST_${name}`, 'g']),
  ),
  ST_GeomFromWKB: 'ST_AsBinary(g), 4326',
  ST_GeomFromText: 'wkt, 4326',
  ST_MakeEnvelope: '0, 0, 0, 0, 4326',
  ST_ShiftLongitude: 'g',
  ST_Perimeter: 'g',
  ST_SetSRID: 'g, 4326',
  ST_Point: '5, 5',
  ST_Translate: 'g, 360, 0',
  ST_DWithin: "g, 'POINT (5 5)', 0",
};

test('the server calls only PostGIS functions that answer on this database, also for an invalid polygon', async () => {
  const bowTie = "select wkt, wkt::geometry as g from (values ('POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))')) v(wkt)";
  for (const [name, args] of Object.entries(SAFE_CALLS)) {
    expect(await run(`select ${name}(${args}) is not null as "${name}" from (${bowTie}) t`)).toEqual([
      { [name]: true },
    ]);
  }
  const sources = ['../', '../../../../migrations/'].flatMap((path) => {
    const folder = new URL(path, import.meta.url);
    const names = readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.test)\.(ts|sql)$/.test(name));
    return names.map((name) => readFileSync(new URL(name, folder), 'utf8'));
  });
  const called = sources.flatMap((text) => text.match(/\bST_\w+(?=\()/gi) ?? []);
  expect(called).toContain('ST_AsBinary');
  expect(called.filter((name) => !(name in SAFE_CALLS))).toEqual([]);
});

test('the log stays small, however much is written', async () => {
  const sinceCheckpoint = async () =>
    Number((await run('select pg_current_wal_insert_lsn() - redo_lsn as bytes from pg_control_checkpoint()'))[0].bytes);
  for (let round = 0; round < 4; round++) {
    await run("select pg_logical_emit_message(true, 'filler', repeat('x', 40000000))");
    await expect.poll(sinceCheckpoint, { timeout: 30_000 }).toBeLessThan(1_000_000);
  }
  expect(Number((await run('select sum(size) from pg_ls_waldir()'))[0].sum)).toBeLessThan(100_000_000);
});
