import { once } from 'node:events';
import { request } from 'node:http';
import { sql } from 'kysely';
import { expect, onTestFinished, test, vi } from 'vitest';
import { guardedBy } from '../db/guarded-driver.ts';
import { connectTo } from '../testing/other-program.ts';
import { Teammate } from '../testing/teammate.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { PASSWORD } from '../testing/test-server.ts';
import { Actor } from './actor.ts';

const rename = { edits: [{ op: 'update', layer: 'parcels', id: 1, properties: { name: 'late' } }] };

/** Another program holds the lock that `statement` takes, until `release`. */
async function holding({ server }, statement) {
  const program = await connectTo(server.database.url);
  onTestFinished(() => program.end());
  await program.query(`begin; ${statement}`);
  const waiters = 'select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))';
  return {
    untilWaitedFor: () =>
      expect.poll(async () => (await program.query(waiters)).rowCount, { timeout: 20_000 }).toBeGreaterThan(0),
    release: () => program.query('commit'),
  };
}

async function setUp() {
  const project = await createTestProject();
  await project.commit([{ op: 'insert', layer: 'parcels', geometry: SQUARE }]);
  const { table } = await project.owner.get(`${project.path}/layers/parcels`);
  const head = async () => (await project.owner.get(project.path)).head;
  return { ...project, table, head };
}

test('a removed admin cannot finish a request that makes them admin again', async () => {
  const { server, owner, path, addMember } = await createTestProject();
  const admin = await addMember('admin');
  const own = `${path}/members/${admin.username}`;
  const asked = vi.spyOn(server.services.auth, 'authenticate');
  onTestFinished(() => asked.mockRestore());
  const headers = { authorization: `Bearer ${admin.token}`, 'content-type': 'application/json' };
  const slow = request(server.url + own, { method: 'PUT', headers });
  slow.write('{"role":');
  await expect.poll(() => asked.mock.settledResults[0]?.type).toBe('fulfilled');
  await owner.delete(own);
  const [reply] = await once(slow.end('"admin"}'), 'response');
  expect(reply.resume().statusCode).toBe(404);
  expect((await owner.get(`${path}/members`)).members).toHaveLength(1);
});

test('a commit that waits for a row does not outlive the role, nor hold up its removal', async () => {
  const project = await setUp();
  const { owner, path } = project;
  const editor = await project.addMember('editor');
  const lock = await holding(project, `select from ${project.table} for update`);
  const saving = editor.send('POST', `${path}/commits`, rename);
  await lock.untilWaitedFor();
  await owner.put(`${path}/members/${editor.username}`, { role: 'contributor' });
  await lock.release();
  expect((await saving).body).toMatchObject({ status: 403, code: 'forbidden' });
  expect(await project.head()).toBe(1);
});

test('a promotion on the way does no harm', async () => {
  const project = await setUp();
  const editor = await project.addMember('editor');
  const lock = await holding(project, `select from ${project.table} for update`);
  const saving = editor.send('POST', `${project.path}/commits`, rename);
  await lock.untilWaitedFor();
  await project.owner.put(`${project.path}/members/${editor.username}`, { role: 'admin' });
  await lock.release();
  expect((await saving).status).toBe(201);
});

test('an import does not outlive the password that it was sent with', async () => {
  const project = await setUp();
  const editor = await project.addMember('editor');
  const lock = await holding(project, `lock table ${project.table} in share mode`);
  const authorization = `Basic ${btoa(`${editor.username}:${PASSWORD}`)}`;
  const file = { type: 'Feature', geometry: null, properties: { name: 'late' } };
  const importing = editor.send('POST', `${project.path}/imports?layer=parcels&mode=append`, file, { authorization });
  await lock.untilWaitedFor();
  await project.server.admin.patch(`/api/users/${editor.username}`, { password: 'another password' });
  await lock.release();
  expect((await importing).status).toBe(401);
  expect(await project.head()).toBe(1);
});

test('a write waits for a removal that is under way, and is refused', async () => {
  const project = await setUp();
  const editor = await project.addMember('editor');
  const lock = await holding(
    project,
    `delete from metes.members where project_id = '${project.id}' and role = 'editor'`,
  );
  const saving = editor.send('POST', `${project.path}/commits`, rename);
  await lock.untilWaitedFor();
  await lock.release();
  expect((await saving).status).toBe(404);
});

test("a socket's edit is not stored once the role is gone, even before that is announced", async () => {
  const project = await setUp();
  const { db } = project.server.services;
  const editor = await Teammate.join(await project.addMember('editor'), project.path);
  onTestFinished(() => editor.disconnect());
  await sql`update metes.members set role = 'viewer' where project_id = ${project.id} and role = 'editor'`.execute(db);
  editor.edit('Add', { op: 'insert', layer: 'parcels', id: 'new-1', geometry: null, properties: {} });
  await editor.settle();
  expect((await project.owner.get(`${project.path}/sessions`)).sessions).toEqual([]);
});

test('a write that opens no transaction is judged all the same', async () => {
  const { server, owner } = await createTestProject([]);
  const { db, auth } = server.services;
  const actor = new Actor(await auth.authenticate({ road: 'bearer', secret: owner.token }, ''));
  await owner.post('/api/auth/logout');
  const write = sql`with added as (insert into metes.user_settings values (${actor.user.id}, 'a', '1')) select`;
  await expect(guardedBy(actor, () => write.execute(db))).rejects.toThrow('signed out');
  expect((await sql`select from metes.user_settings where user_id = ${actor.user.id}`.execute(db)).rows).toEqual([]);
});
