import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../db/database.ts';
import { sendFile } from '../testing/files.ts';
import { connectTo } from '../testing/other-program.ts';
import { createTestProject } from '../testing/test-project.ts';
import { newDatabase, startTestServer } from '../testing/test-server.ts';
import { restoreBackup } from './restore-backup.ts';
import { writeBackup } from './write-backup.ts';

async function ownServer(database) {
  const server = await startTestServer({ database });
  onTestFinished(() => server.close());
  return server;
}

async function backUp({ services }) {
  const stream = new PassThrough();
  const [, bytes] = await Promise.all([writeBackup(services.db, stream), buffer(stream)]);
  return gunzipSync(bytes)
    .toString()
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

async function restore(lines) {
  const database = await newDatabase();
  const { db, close } = await openDatabase(database);
  const bytes = gzipSync(lines.map((line) => JSON.stringify(line)).join('\n'));
  const strays = await restoreBackup(db, Readable.from(bytes)).finally(close);
  return { ...(await ownServer(database)), strays };
}

const run = async ({ services }, text) => (await sql.raw(text).execute(services.db)).rows;

test('keys go on after every key that was used, also from a backup that does not say where', async () => {
  const source = await ownServer();
  const project = await createTestProject([], source);
  const deleted = { first: 1, last: 3 };
  for (const [layer, id] of Object.entries(deleted)) {
    await sendFile(project, `${layer}.csv`, 'name\na\nb\nc\n');
    await project.commit([{ op: 'delete', layer, id }]);
  }
  const lines = await backUp(source);
  const { finish, rowCount } = lines.at(-1);
  const released = { rowCount, finish: finish.filter((statement) => !/setval.*project_/.test(statement)) };
  for (const end of [lines.at(-1), released]) {
    const target = await restore([...lines.slice(0, -1), end]);
    for (const layer of Object.keys(deleted)) {
      const { table } = await target.admin.get(`${project.path}/layers/${layer}`);
      expect(await run(target, `insert into ${table} default values returning id`)).toEqual([{ id: '4' }]);
    }
  }
});

test('a backup that begins while fields are renamed and dropped holds one state, with long rows whole', async () => {
  const source = await ownServer();
  const fields = ['a', 'b', 'c'].map((name) => ({ name, type: 'text' }));
  const { owner, path, commit } = await createTestProject([{ id: 'notes', geometryType: null, fields }], source);
  const long = 'ü€𝔸\u2028\n"'.repeat(5000);
  await commit([{ op: 'insert', layer: 'notes', properties: { a: 'A', b: long, c: 'C' } }]);
  const program = await connectTo(source.database.url);
  onTestFinished(() => program.end());
  const waiting = async () =>
    (await program.query('select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))'))
      .rowCount;
  // It stalls the backup after that has begun, and before it has come to the layer.
  await program.query('begin; lock table metes.user_settings');
  const backup = backUp(source);
  await expect.poll(waiting, { timeout: 20_000 }).toBe(1);
  const altering = (async () => {
    await owner.delete(`${path}/layers/notes/fields/a`);
    await owner.patch(`${path}/layers/notes/fields/b`, { name: 'a' });
  })();
  const blocked =
    'select from pg_locks where not granted and database = (select oid from pg_database where datname = current_database())';
  await expect.poll(async () => (await program.query(blocked)).rowCount, { timeout: 20_000 }).toBe(2);
  await program.query('commit');
  const target = await restore(await backup);
  await altering;
  expect((await target.admin.get(`${path}/layers/notes/features/1`)).properties).toEqual({ a: 'A', b: long, c: 'C' });
});

test("the tables of a role named metes are not Metes's own", async () => {
  const url = new URL((await newDatabase()).url);
  const program = await connectTo(url.href);
  await program.query("create role metes superuser login password 'metes'").finally(() => program.end());
  const source = await ownServer({ url: Object.assign(url, { username: 'metes', password: 'metes' }).href });
  const { path } = await createTestProject([], source);
  await run(source, 'create table lots (id serial primary key); insert into lots default values');
  const attach = (table) => source.admin.send('POST', `${path}/layers`, { id: table.split('.').at(-1), table });
  expect((await attach('lots')).body).toMatchObject({ table: 'metes.lots', featureCount: 1 });
  expect((await attach('metes.users')).body.code).toBe('not_attachable');
  const lines = await backUp(source);
  expect((await restore(lines)).strays).toEqual([]);

  const { finish, rowCount } = lines.at(-1);
  const lots = { table: '"metes"."lots"', columns: ['id'], types: ['integer'] };
  const released = await restore([...lines.slice(0, -1), lots, ['1'], { finish, rowCount: rowCount + 1 }]);
  expect(released.strays).toEqual([lots.table]);
  expect(await run(released, 'table metes.lots')).toEqual([{ id: 1 }]);
});

test("a team's own CRSs come back, used or not, and never as another one of the same SRID", async () => {
  const server = await ownServer();
  const definition = '+proj=tmerc +lon_0=9.5 +x_0=1000 +datum=WGS84';
  const { code } = await server.admin.post('/api/crs', { definition, name: 'Harbour' });
  await run(server, `insert into spatial_ref_sys (srid, proj4text) values (900010, '${definition} +y_0=7')`);
  await createTestProject([{ id: 'marks', geometryType: 'POINT', crs: 'CUSTOM:900010' }], server);
  const lines = await backUp(server);

  const { admin } = await restore(lines);
  expect((await admin.get(`/api/crs/${code}`)).name).toBe('Harbour');
  const { points } = await admin.post('/api/crs/transform', { from: code, to: 'CUSTOM:900010', points: [[1000, 0]] });
  expect(points).toEqual([[expect.closeTo(1000, 6), expect.closeTo(7, 6)]]);

  const { db, close } = await openDatabase(await newDatabase());
  onTestFinished(close);
  await sql`create extension if not exists postgis`.execute(db);
  await sql`insert into spatial_ref_sys (srid, proj4text) values (900010, '+proj=utm +zone=3')`.execute(db);
  const bytes = gzipSync(lines.map((line) => JSON.stringify(line)).join('\n'));
  await expect(restoreBackup(db, Readable.from(bytes))).rejects.toThrow(/SRID 900010 is another CRS/);
});
