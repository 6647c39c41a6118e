import { expect, onTestFinished, test } from 'vitest';
import { Client } from '../testing/client.ts';
import { createTestProject } from '../testing/test-project.ts';
import { PASSWORD, sharedServer, startTestServer } from '../testing/test-server.ts';

const works = async (user, { token }) => (await user.send('POST', '/api/invitations/read', { token })).status === 200;

test("a demoted admin's invitations stay withdrawn after a promotion, and those of others stay", async () => {
  const { id, path, owner, addMember } = await createTestProject([]);
  const admin = await addMember('admin');
  const theirs = await admin.post('/api/invitations', { project: id });
  const owners = await owner.post('/api/invitations', { project: id });
  for (const role of ['editor', 'admin']) await owner.put(`${path}/members/${admin.username}`, { role });
  expect(await works(owner, theirs)).toBe(false);
  expect(await works(owner, owners)).toBe(true);
});

test.each([
  ['demoted', { admin: false }],
  ['disabled', { disabled: true }],
])("so do a site admin's, who was %s", async (_, change) => {
  const { admin, addUser } = await sharedServer();
  const user = await addUser();
  const standing = (body) => admin.patch(`/api/users/${user.username}`, body);
  await standing({ admin: true });
  onTestFinished(() => standing({ admin: false }));
  const link = await user.post('/api/invitations');
  await standing(change);
  await standing({ admin: true, disabled: false });
  expect(await works(admin, link)).toBe(false);
});

test('a second reset link replaces the first, and disabling the account withdraws it', async () => {
  const { admin, addUser } = await sharedServer();
  const account = `/api/users/${(await addUser()).username}`;
  const first = await admin.post(`${account}/reset`);
  const second = await admin.post(`${account}/reset`);
  expect(await works(admin, first)).toBe(false);
  expect(await works(admin, second)).toBe(true);
  for (const disabled of [true, false]) await admin.patch(account, { disabled });
  expect(await works(admin, second)).toBe(false);
});

test('a link is not used up by someone whom it gives nothing', async () => {
  const { id, server, owner } = await createTestProject([]);
  const { token } = await owner.post('/api/invitations', { project: id });
  expect((await owner.post('/api/invitations/join', { token })).used).toBe(false);
  expect((await (await server.addUser()).post('/api/invitations/join', { token })).used).toBe(true);
  expect(await works(owner, { token })).toBe(false);
});

test('a member who is a site admin is listed as one', async () => {
  const { path, owner } = await createTestProject([]);
  const member = { username: 'admin', role: 'viewer', siteAdmin: true };
  expect(await owner.put(`${path}/members/admin`, { role: 'viewer' })).toEqual(member);
  expect((await owner.get(path)).members[0]).toEqual(member);
});

/** Keeps cookies as a browser does: for the host, whatever the port. */
function browser() {
  const jar = new Map();
  const send = async (url, method, path, body) => {
    const cookie = [...jar].map((pair) => pair.join('=')).join('; ');
    const reply = await new Client(url).send(method, `/api/auth/${path}`, body, { cookie });
    for (const line of reply.headers.getSetCookie()) {
      const [name, value] = line.split(';')[0].split('=');
      if (value) jar.set(name, value);
      else jar.delete(name);
    }
    return reply.body;
  };
  return {
    jar,
    signIn: ({ url, username }) => send(url, 'POST', 'login', { username, password: PASSWORD }),
    signOut: ({ url }) => send(url, 'POST', 'logout'),
    userAt: async ({ url }) => (await send(url, 'GET', 'status')).user?.username,
  };
}

test('two installations on one host sign in and out apart, also from the cookie of the first release', async () => {
  const other = await startTestServer();
  onTestFinished(() => other.close());
  const here = await (await sharedServer()).addUser();
  const there = other.admin;
  const { jar, signIn, signOut, userAt } = browser();
  jar.set('metes_token', here.token);
  await signIn(there);
  expect([await userAt(here), await userAt(there)]).toEqual([here.username, 'admin']);
  await signOut(here);
  expect([await userAt(here), await userAt(there)]).toEqual([undefined, 'admin']);
  await signIn(here);
  await signOut(there);
  expect([await userAt(here), await userAt(there)]).toEqual([here.username, undefined]);
});
