import { afterAll, expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../testing/other-program.ts';
import { newDatabase, startTestServer, uniqueName } from '../testing/test-server.ts';
import { createTestTables } from '../testing/test-tables.ts';

const { url } = await newDatabase();
const [metes, surveyor] = ['metes', 'surveyor'].map(uniqueName);
const as = (username) => Object.assign(new URL(url), { username, password: 'secret' }).href;
const root = await connectTo(url);
await root.query(`create role "${metes}" login password 'secret'; create role "${surveyor}" login password 'secret';
  grant create on database ${new URL(url).pathname.slice(1)} to "${metes}"`);
const options = { database: { url: as(metes) }, limits: { lockTimeoutMs: 500 } };
let server = await startTestServer(options);
afterAll(() => Promise.all([server.close(), root.end()]));

/** A table that belongs to neither Metes nor the surveyor. */
async function setUp(rights = 'all') {
  const tables = await createTestTables('', server);
  const table = `${tables.schema}.lots`;
  await root.query(`create table ${table} (id int primary key, name text); insert into ${table} values (1, 'a'), (2, 'b'), (3, 'c');
    grant ${rights} on ${table} to "${metes}"; grant usage on schema ${tables.schema} to "${surveyor}";
    grant select, insert, update, delete on ${table} to "${surveyor}"`);
  const connect = async () => {
    const client = await connectTo(as(surveyor), 'QGIS');
    onTestFinished(() => client.end());
    return client;
  };
  const rename = (id, name) => `update ${table} set name = '${name}' where id = ${id};`;
  return { ...tables, table, connect, rename, layer: await tables.attach('lots') };
}

const edit = (id) => [{ op: 'update', layer: 'lots', id, properties: { name: 'mine' } }];

test('a writer needs no rights on the history, cannot opt out of it, and is named in it', async () => {
  const { connect, rename, owner, path, table, commit } = await setUp();
  const client = await connect();
  await commit(edit(3));
  const [{ id }] = (await root.query('select max(id) as id from metes.commits')).rows;
  await client.query(`set metes.commit = ${id}; ${rename(1, 'x')}`);
  await expect(client.query('select from metes.changes')).rejects.toThrow('permission denied');
  expect((await owner.get(`${path}/commits?after=1`)).commits).toMatchObject([
    { author: surveyor, message: 'Changed in QGIS' },
  ]);
  await owner.delete(`${path}/layers/lots`);
  expect((await root.query(`select from pg_trigger where tgrelid = '${table}'::regclass`)).rows).toEqual([]);
});

test('a table that Metes may only read opens read-only, and names the missing privileges', async () => {
  expect((await setUp('select, update')).layer).toMatchObject({
    featureCount: 3,
    readOnlyReason: expect.stringContaining('INSERT, DELETE, TRIGGER'),
  });
});

test.each(['read committed', 'repeatable read'])(
  "an open transaction at %s blocks nobody's save on other rows",
  async (level) => {
    const { connect, rename, commit, features, owner, path } = await setUp();
    const slow = await connect();
    const quick = await connect();
    await slow.query(`begin isolation level ${level}; select 1`);
    await commit(edit(2));
    await slow.query(`${rename(1, 'slow')} savepoint s; ${rename(3, 'undone')} rollback to s`);
    await quick.query(rename(3, 'quick'));
    await owner.post(`${path}/layers`, { id: 'more', geometryType: null });
    expect((await commit([{ op: 'delete', layer: 'lots', id: 2 }])).commit).toBe(3);
    await slow.query('commit');
    expect((await features('lots')).map(({ version, properties }) => [version, properties.name])).toEqual([
      [4, 'slow'],
      [2, 'quick'],
    ]);
  },
);

test('writes made while no server runs are kept, in the order in which they built on each other', async () => {
  const { connect, rename, features, owner, path } = await setUp();
  const early = await connect();
  const late = await connect();
  await server.close();
  await early.query(`begin; ${rename(1, 'early')}`);
  await late.query(rename(2, 'late'));
  await early.query(`${rename(2, 'early')} commit`);
  const stopped = new Date().toISOString();
  server = await startTestServer({ ...options, port: Number(new URL(server.url).port) });
  const names = async (version) =>
    (await features('lots', `version=${version}`)).map(({ properties }) => properties.name).join();
  expect([await names(0), await names(1), await names(2)]).toEqual(['a,b,c', 'a,late,c', 'early,early,c']);
  expect((await owner.get(`${path}/commits`)).commits.map(({ time }) => time <= stopped)).toEqual([true, true]);
});
