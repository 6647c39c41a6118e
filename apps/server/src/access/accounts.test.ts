import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { keepHouse } from '../http/housekeeping.ts';
import { Client, signIn } from '../testing/client.ts';
import { createTestProject } from '../testing/test-project.ts';
import { PASSWORD, sharedServer, uniqueName } from '../testing/test-server.ts';

const NEW_PASSWORD = 'another long one';
const statusOf = async (client, path = '/api/auth/me') => (await client.send('GET', path)).status;
const accept = (server, body) =>
  new Client(server.url).send('POST', '/api/invitations/accept', { password: NEW_PASSWORD, ...body });

test('a disabled user is out on every road until enabled, and the last admin stays', async () => {
  const server = await sharedServer();
  const user = await server.addUser();
  const path = `/api/users/${user.username}`;
  await server.admin.patch(path, { disabled: true, admin: true });
  expect((await server.admin.get('/api/users')).users).toContainEqual({
    username: user.username,
    admin: true,
    disabled: true,
  });
  expect(await statusOf(user)).toBe(401);
  await expect(signIn(server.url, user.username, PASSWORD)).rejects.toThrow('account_disabled');
  await server.admin.patch(path, { disabled: false, admin: false });
  expect([await statusOf(user), await statusOf(user, '/api/users')]).toEqual([200, 403]);
  expect((await server.admin.send('PATCH', '/api/users/admin', { disabled: true })).body.code).toBe('last_admin');
});

test('a new password ends other sign-ins, and API tokens last until they are revoked', async () => {
  const server = await sharedServer();
  const user = await server.addUser();
  const elsewhere = await signIn(server.url, user.username, PASSWORD);
  const { token, ...listed } = await user.post('/api/tokens', { name: 'Nightly import' });
  const script = new Client(server.url, user.username, token);
  expect((await user.send('POST', '/api/auth/password', { current: 'wrong', password: NEW_PASSWORD })).status).toBe(
    403,
  );
  await user.post('/api/auth/password', { current: PASSWORD, password: NEW_PASSWORD });
  expect([await statusOf(user), await statusOf(elsewhere), await statusOf(script)]).toEqual([200, 401, 200]);
  await expect(signIn(server.url, user.username, PASSWORD)).rejects.toThrow('401');
  expect(await user.get('/api/tokens')).toEqual({ tokens: [listed] });
  expect((await server.admin.send('DELETE', `/api/tokens/${listed.id}`)).status).toBe(404);
  await user.delete(`/api/tokens/${listed.id}`);
  expect(await statusOf(script)).toBe(401);
});

test("a site admin's link makes one account in a project, and survives a taken name", async () => {
  const { server, id, path } = await createTestProject([]);
  const { token, path: link } = await server.admin.post('/api/invitations', { project: id, role: 'contributor' });
  expect(link).toBe(`/invite#${token}`);
  expect(await new Client(server.url).post('/api/invitations/read', { token })).toMatchObject({
    project: id,
    canRegister: true,
  });
  expect((await accept(server, { token, username: 'Admin' })).status).toBe(409);
  const replies = await Promise.all([1, 2].map(() => accept(server, { token, username: uniqueName('new') })));
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 404]);
  const invited = new Client(server.url, '', replies.find(({ status }) => status === 200).body.token);
  expect((await invited.get(path)).role).toBe('contributor');
});

test("a project admin's link lets a user join, makes no account, and ends with its maker's rights", async () => {
  const { server, id, path, owner, addMember } = await createTestProject([]);
  const second = await addMember('admin');
  const guest = await server.addUser();
  const invite = (by) => by.post('/api/invitations', { project: id, role: 'viewer' });
  const join = async (by, { token }) => (await by.send('POST', '/api/invitations/join', { token })).status;
  const first = await invite(owner);
  const withdrawn = await invite(owner);
  const orphaned = await invite(second);
  expect((await accept(server, { token: first.token, username: uniqueName('new') })).status).toBe(403);
  expect((await guest.send('DELETE', `/api/invitations/${withdrawn.id}`)).status).toBe(404);
  await second.delete(`/api/invitations/${withdrawn.id}`);
  expect(await join(second, first)).toBe(200);
  expect((await second.get(path)).role).toBe('admin');
  await owner.delete(`${path}/members/${second.username}`);
  expect((await owner.get('/api/invitations')).invitations.map(({ id }) => id)).toEqual([first.id]);
  expect([await join(guest, withdrawn), await join(guest, orphaned), await join(guest, first)]).toEqual([
    404, 404, 200,
  ]);
  expect((await guest.get(path)).role).toBe('viewer');
});

test('a reset link sets the password once, and not after it has expired', async () => {
  const server = await sharedServer();
  const { db } = server.services;
  const user = await server.addUser();
  const reset = () => server.admin.post(`/api/users/${user.username}/reset`);
  const expired = await reset();
  await sql`update metes.invitations set expires_at = now() - interval '1 second' where id = ${expired.id}`.execute(db);
  expect((await accept(server, { token: expired.token })).status).toBe(404);
  const link = await server.admin.post('/api/invitations');
  await keepHouse(db, 'dataDir' in server.database);
  expect(
    await db.selectFrom('metes.invitations').select('id').where('id', 'in', [expired.id, link.id]).execute(),
  ).toEqual([{ id: link.id }]);
  const { token } = await reset();
  expect((await accept(server, { token })).body.user.username).toBe(user.username);
  expect((await accept(server, { token })).status).toBe(404);
  expect([await statusOf(user), await statusOf(await signIn(server.url, user.username, NEW_PASSWORD))]).toEqual([
    401, 200,
  ]);
});

test("settings are each user's own, and change key by key", async () => {
  const server = await sharedServer();
  const user = await server.addUser();
  const other = await server.addUser();
  await user.patch('/api/settings', { settings: { theme: 'dark', snapping: { pixels: 8 } } });
  await user.patch('/api/settings', { settings: { theme: null, long: 'x'.repeat(600_000) } });
  expect((await user.send('PATCH', '/api/settings', { settings: { more: 'x'.repeat(600_000) } })).status).toBe(413);
  expect(await user.patch('/api/settings', { settings: { long: null } })).toEqual({
    settings: { snapping: { pixels: 8 } },
  });
  expect(await other.get('/api/settings')).toEqual({ settings: {} });
});

test('every change of rights is announced', async () => {
  const { server, id, path, owner, addMember } = await createTestProject();
  const member = await addMember('editor');
  const { id: userId } = await server.services.db
    .selectFrom('metes.users')
    .select('id')
    .where('username', '=', member.username)
    .executeTakeFirst();
  const token = await member.post('/api/tokens', { name: 'script' });
  const heard = [];
  const stop = server.services.events.subscribe((event) => void heard.push(event));
  for (const [change, event] of [
    [() => owner.put(`${path}/members/${member.username}`, { role: 'viewer' }), { type: 'members', project: id }],
    [() => owner.patch(`${path}/layers/parcels`, { capabilities: { delete: false } }), { type: 'layers', project: id }],
    [() => member.delete(`/api/tokens/${token.id}`), { type: 'tokens', userId }],
    [() => owner.delete(`${path}/members/${member.username}`), { type: 'members', project: id }],
    [() => server.admin.patch(`/api/users/${member.username}`, { disabled: true }), { type: 'tokens', userId }],
    [() => owner.delete(path), { type: 'deleted', project: id }],
  ]) {
    heard.length = 0;
    await change();
    await expect.poll(() => heard, { timeout: 10_000 }).toContainEqual(event);
  }
  stop();
});
