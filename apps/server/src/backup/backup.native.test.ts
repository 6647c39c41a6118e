import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../db/database.ts';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';
import { newDatabase, startTestServer } from '../testing/test-server.ts';
import { createTestTables } from '../testing/test-tables.ts';
import { restoreBackup } from './restore-backup.ts';
import { writeBackup } from './write-backup.ts';

const TEXT = 'One line\u2028and another';

it('backs up a database that other programs have had their way with', async () => {
  const source = await startTestServer();
  onTestFinished(() => source.close());
  const { owner, path, schema, run, attach, commit } = await createTestTables(
    'create table @owners (id serial primary key); insert into @owners values (1)',
    source,
  );
  await attach('owners');
  const fields = [
    { name: 'owner', type: 'integer', references: 'owners' },
    { name: 'text', type: 'text' },
  ];
  const moved = await owner.post(`${path}/layers`, { id: 'moved', geometryType: null, fields });
  const dropped = await owner.post(`${path}/layers`, { id: 'dropped', geometryType: null });
  await commit([{ op: 'insert', layer: 'moved', properties: { owner: 1, text: TEXT } }]);
  await run(`drop table ${dropped.table}; create schema elsewhere; alter table ${moved.table} set schema elsewhere`);
  // As after pg_restore, a table is now younger than one that refers to it.
  await run(`create table metes.copy (like metes.users including all); insert into metes.copy overriding system value table metes.users;
    drop table metes.users cascade; alter table metes.copy rename to users;
    alter table metes.members add foreign key (user_id) references metes.users;
    alter table metes.tokens add foreign key (user_id) references metes.users`);
  await owner.get(path);

  const stream = new PassThrough();
  const [lacking, bytes] = await Promise.all([writeBackup(source.services.db, stream), buffer(stream)]);
  expect(lacking).toEqual([dropped.table, `${schema}.owners`]);
  expect(gunzipSync(bytes).toString()).not.toContain('\u2028');
  const database = await newDatabase();
  const { db, close } = await openDatabase(database);
  await restoreBackup(db, Readable.from(bytes)).finally(close);
  const target = await startTestServer({ database });
  onTestFinished(() => target.close());
  expect((await target.admin.get(`${path}/layers/moved/features/1`)).properties).toEqual({ owner: 1, text: TEXT });
  expect((await target.admin.get(`${path}/layers/dropped`)).readOnlyReason).toContain('no longer in the database');
});

it('keeps rules, and the exceptions that commits were granted', async () => {
  const servers = [await startTestServer()];
  onTestFinished(() => servers[0].close());
  const rules = [{ id: 'apart', type: 'noOverlap' }];
  const { owner, path, commit } = await createTestProject([{ ...PARCELS, rules }], servers[0]);
  const edits = [SQUARE, SQUARE].map((geometry) => ({ op: 'insert', layer: 'parcels', geometry }));
  await owner.post(`${path}/commits`, { edits, exceptions: [{ layer: 'parcels', rule: 'apart', reason: TEXT }] });
  const before = await owner.get(`${path}/commits/1`);
  servers[0] = await servers[0].moveByBackup();
  expect(await owner.get(`${path}/commits/1`)).toEqual({ ...before, breaches: [before.breaches[0]] });
  await expect(commit(edits)).rejects.toThrow('rule_broken');
});
