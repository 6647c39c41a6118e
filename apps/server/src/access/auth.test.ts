import { expect, test } from 'vitest';
import { Client } from '../testing/client.ts';
import { PASSWORD, sharedServer } from '../testing/test-server.ts';

const basic = (name, secret) => ({ authorization: `Basic ${Buffer.from(`${name}:${secret}`).toString('base64')}` });

async function setUp() {
  const server = await sharedServer();
  return { server, user: await server.addUser('Zoë'), anyone: new Client(server.url) };
}

test('a token works as Bearer, Basic and cookie until signing out, and is not stored', async () => {
  const { server, user, anyone } = await setUp();
  const { body, headers } = await anyone.send('POST', '/api/auth/login', {
    username: user.username.replace('Z', 'z'),
    password: PASSWORD,
  });
  expect(headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Lax/);
  const roads = [
    { authorization: `Bearer ${body.token}` },
    basic(user.username, body.token),
    { cookie: `metes_token=${body.token}` },
  ];
  const statuses = () =>
    Promise.all(roads.map(async (road) => (await anyone.send('GET', '/api/auth/me', undefined, road)).status));
  expect(await statuses()).toEqual([200, 200, 200]);
  expect((await anyone.send('GET', '/api/auth/me', undefined, basic(user.username, PASSWORD))).body.username).toBe(
    user.username,
  );
  const stored = await server.services.db
    .selectFrom('metes.tokens')
    .innerJoin('metes.users as u', 'u.id', 'user_id')
    .selectAll()
    .execute();
  expect(JSON.stringify(stored)).not.toMatch(new RegExp(`${body.token}|${PASSWORD}`));
  await anyone.send('POST', '/api/auth/logout', undefined, roads[0]);
  expect(await statuses()).toEqual([401, 401, 401]);
  expect((await anyone.send('GET', '/api/auth/status', undefined, roads[2])).body).toEqual({ user: null });
});

test('wrong passwords are limited on both roads, and only for that account', async () => {
  const { server, user, anyone } = await setUp();
  const guess = (n) =>
    n % 2
      ? anyone.send('POST', '/api/auth/login', { username: user.username, password: `guess ${n}` })
      : anyone.send('GET', '/api/auth/me', undefined, basic(user.username, `guess ${n}`));
  const replies = await Promise.all(Array.from({ length: 12 }, (_, n) => guess(n)));
  expect(replies.map(({ status }) => status).sort()).toEqual([...Array(10).fill(401), 429, 429]);
  expect(Number(replies.find(({ status }) => status === 429).headers.get('retry-after'))).toBeGreaterThan(0);
  expect((await anyone.send('POST', '/api/auth/login', { username: 'admin', password: PASSWORD })).status).toBe(200);
  expect((await server.admin.get('/api/auth/me')).admin).toBe(true);
});

test("another origin's page cannot act with the cookie", async () => {
  const { server, user, anyone } = await setUp();
  const write = async (headers) =>
    (await anyone.send('PATCH', '/api/settings', { settings: {} }, { cookie: `metes_token=${user.token}`, ...headers }))
      .status;
  expect(await write({ origin: server.url, 'sec-fetch-site': 'same-origin' })).toBe(200);
  for (const headers of [{ origin: 'http://127.0.0.1:1' }, { origin: 'null' }, { 'sec-fetch-site': 'same-site' }]) {
    expect(await write(headers)).toBe(403);
  }
});
