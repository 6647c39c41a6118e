import { sql } from 'kysely';
import pg from 'pg';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { createTestProject } from '../testing/test-project.ts';
import { startTestServer } from '../testing/test-server.ts';

const server = await startTestServer({ limits: { lockTimeoutMs: 500 }, logLevel: 'silent' });
afterAll(() => server.close());

const rename = (id) => [{ op: 'update', layer: 'parcels', id, properties: { name: 'mine' } }];

async function setUp() {
  const project = await createTestProject(undefined, server);
  await project.commit(Array(2).fill({ op: 'insert', layer: 'parcels' }));
  const outsider = new pg.Client(server.database.url);
  await outsider.connect();
  onTestFinished(() => outsider.end());
  return { ...project, outsider, table: (await project.owner.get(`${project.path}/layers/parcels`)).table };
}

test("another program's open transaction holds up only its own rows, and not for ever", async () => {
  const { owner, path, commit, outsider, table } = await setUp();
  await outsider.query(`begin; update ${table} set height = 3 where id = 1`);
  const blocked = owner.send('POST', `${path}/commits`, { edits: rename(1) });
  expect((await commit(rename(2))).commit).toBe(2);
  expect(await blocked).toMatchObject({ status: 409, body: { code: 'locked' } });
  await outsider.query('commit');
  await commit(rename(1));
  expect((await owner.get(`${path}/layers/parcels/features/1`)).properties).toEqual({ name: 'mine', height: 3 });
});

test('a row that a trigger skips fails the whole commit, and a trigger can refuse with its own words', async () => {
  const { owner, path, outsider, table } = await setUp();
  await outsider.query(`create function ${table}_guard() returns trigger language plpgsql as $$ begin
      if new.height > 9 then raise 'Too tall'; end if; return case when new.id = 1 then new end; end $$;
    create trigger guard before update on ${table} for each row execute function ${table}_guard()`);
  const save = async (edits) => (await owner.send('POST', `${path}/commits`, { edits })).body;
  expect(await save([...rename(1), ...rename(2)])).toMatchObject({ status: 409, code: 'not_written' });
  expect(await save([{ ...rename(1)[0], properties: { height: 10 } }])).toMatchObject({
    status: 422,
    detail: expect.stringContaining('Too tall'),
  });
  expect((await owner.get(`${path}/layers/parcels/features/1`)).version).toBe(1);
});

test('the feed misses nothing while its connection is down', async () => {
  const { id, commit } = await setUp();
  const heard = [];
  const { stop } = await server.services.feed.follow(id, ({ commit }) => heard.push(commit));
  onTestFinished(stop);
  const cut = await sql`select pg_terminate_backend(pid, 5000) from pg_stat_activity
    where datname = current_database() and query like 'listen %'`.execute(server.services.db);
  expect(cut.rows).toHaveLength(1);
  await commit(rename(1));
  await commit(rename(2));
  await expect.poll(() => heard, { timeout: 10_000 }).toEqual([2, 3]);
});
