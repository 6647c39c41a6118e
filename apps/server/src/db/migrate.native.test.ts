import { sql } from 'kysely';
import { expect, inject, onTestFinished, test } from 'vitest';
import { createDatabase } from '../testing/native-cluster.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { startTestServer, uniqueName } from '../testing/test-server.ts';
import { openDatabase } from './database.ts';

test('a database user without special rights is told what is missing, and then needs no more', async () => {
  const url = new URL(await createDatabase(inject('databases').clusterUrl, 'template0'));
  const { db, close } = await openDatabase({ url: url.href });
  onTestFinished(close);
  url.username = url.password = uniqueName('plain');
  const role = sql.id(url.username);
  const database = sql.id(url.pathname.slice(1));
  const start = () => startTestServer({ database: { url: url.href } });
  await expect(start()).rejects.toThrow('password authentication failed');
  await sql`create role ${role} login password ${sql.lit(url.password)}`.execute(db);
  await expect(start()).rejects.toThrow('Run "CREATE EXTENSION postgis;" there as a superuser');
  await sql`create extension postgis`.execute(db);
  await expect(start()).rejects.toThrow('needs the CREATE right');
  await sql`grant create on database ${database} to ${role}`.execute(db);

  const server = await start();
  const { commit } = await createTestProject(undefined, server);
  expect((await commit([{ op: 'insert', layer: 'parcels', geometry: SQUARE }])).commit).toBe(1);
  await server.close();
  await sql`insert into metes.migrations values ('999-future.sql')`.execute(db);
  await expect(start()).rejects.toThrow('comes from a newer Metes (999-future.sql)');
});
