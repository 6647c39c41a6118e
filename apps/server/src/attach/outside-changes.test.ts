import { expect, onTestFinished, test } from 'vitest';
import { PARCELS, SQUARE } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

/** The layer `parcels` with features 1 and 2, which commit 1 added. */
async function setUp(kind) {
  const tables = await createTestTables(
    'create table @parcels (id serial primary key, name text, height numeric, geom geometry(Polygon, 25832))',
  );
  const { owner, path, attach, commit } = tables;
  const { table } = await (kind === 'attached' ? attach('parcels') : owner.post(`${path}/layers`, PARCELS));
  await commit(['a', 'b'].map((name) => ({ op: 'insert', layer: 'parcels', geometry: SQUARE, properties: { name } })));
  return { ...tables, table, layer: () => owner.get(`${path}/layers/parcels`) };
}

const KINDS = ['attached', 'made'];

test.each(KINDS)(
  'writes to a table that is %s reach the feed and the history, one commit per transaction',
  async (kind) => {
    const { server, id, table, run, features, owner, path } = await setUp(kind);
    const heard = [];
    onTestFinished((await server.services.feed.follow(id, (commit) => heard.push(commit))).stop);
    const first = await features('parcels');
    await run(`update ${table} set name = name; delete from ${table} where false`);
    await run(`set local extra_float_digits = -5; update ${table} set name = 'c', geom = ST_Translate(geom, 0.1, 20) where id = 1;
    update ${table} set height = 2 where id = 1; update ${table} set id = 7 where id = 2;
    insert into ${table} (id, name) values (1, 'd'), (8, 'e') on conflict (id) do update set name = excluded.name`);
    await expect
      .poll(() => heard, { timeout: 10_000 })
      .toMatchObject([
        {
          commit: 2,
          author: 'postgres',
          layers: [{ counts: { insert: 2, update: 3, delete: 1 }, box: [0, 0, 10.1, 30], deleted: [2] }],
        },
      ]);
    const second = await features('parcels');
    expect(second.map(({ id, version, properties }) => [id, version, properties.name])).toEqual([
      [1, 2, 'd'],
      [7, 2, 'b'],
      [8, 2, 'e'],
    ]);

    await run(`truncate ${table}`);
    expect((await owner.get(`${path}/commits/3`)).layers).toMatchObject([
      { counts: { delete: 3 }, box: [0, 0, 10.1, 30] },
    ]);
    expect([await features('parcels', 'version=1'), await features('parcels', 'version=2')]).toEqual([first, second]);
    for (const number of [3, 2]) await owner.post(`${path}/commits/${number}/revert`);
    expect(await features('parcels')).toEqual(first.map((feature) => ({ ...feature, version: 5 })));
  },
);

test.each(KINDS)('writes to a table that is %s take part in conflict detection', async (kind) => {
  const { table, run, save, features } = await setUp(kind);
  await run(`update ${table} set name = 'theirs' where id = 1; delete from ${table} where id = 2`);
  const edit = (id, properties) => ({ op: 'update', layer: 'parcels', id, baseVersion: 1, properties });
  expect(
    (await save([edit(1, { name: 'mine' }), edit(2, { height: 1 })], { onConflict: 'reject' })).conflicts,
  ).toMatchObject([
    { id: 1, kind: 'attribute', base: 'a', theirs: 'theirs', mine: 'mine', commit: 2, author: 'postgres' },
    { id: 2, kind: 'deleted', commit: 2 },
  ]);
  expect(await save([edit(1, { height: 3 })])).toMatchObject({ commit: 3, conflicts: [] });
  expect((await features('parcels'))[0].properties).toEqual({ name: 'theirs', height: 3 });
});

test.each(KINDS)('a layer follows the columns and name of a table that is %s, with its history', async (kind) => {
  const { table, run, layer, features, commit, owner, path } = await setUp(kind);
  await owner.patch(`${path}/layers/parcels/fields/name`, { splitPolicy: 'unset' });
  await run(`alter table ${table} rename name to title; alter table ${table} rename geom to shape; alter table ${table} rename id to no;
    alter table ${table} drop height, add floors int not null default 1;
    update ${table} set title = 'c', floors = 2, shape = null where no = 1; alter table ${table} rename to lots`);
  expect(await layer()).toMatchObject({ table: table.replace('parcels', 'lots'), readOnly: false });
  expect((await layer()).fields).toEqual([
    { name: 'title', type: 'text', splitPolicy: 'unset' },
    { name: 'floors', type: 'integer', required: true, default: 1 },
  ]);
  await commit([{ op: 'insert', layer: 'parcels', geometry: SQUARE, properties: { title: 'd' } }]);
  expect((await features('parcels', 'version=1'))[0]).toMatchObject({
    geometry: SQUARE,
    properties: { title: 'a', floors: 1 },
  });
  expect((await features('parcels')).map(({ properties }) => properties.title)).toEqual(['c', 'b', 'd']);
});

test('an open project hears of a new column with no request made', async () => {
  const { server, id, table, run } = await setUp('attached');
  const heard = [];
  onTestFinished((await server.services.feed.follow(id, () => {})).stop);
  await run(`alter table ${table} add note text`);
  onTestFinished(server.services.events.subscribe((event) => void heard.push(event)));
  await expect.poll(() => heard, { timeout: 10_000 }).toContainEqual({ type: 'layers', project: id });
});

test('a dropped table leaves a layer that says so, and one that takes its place is followed', async () => {
  const { table, run, layer, features, owner, path } = await setUp('attached');
  await run(`drop table ${table}`);
  expect(await layer()).toMatchObject({
    readOnly: true,
    readOnlyReason: expect.stringContaining('no longer'),
    featureCount: 0,
  });
  expect((await owner.send('GET', `${path}/layers/parcels/features`)).body.code).toBe('table_missing');
  await run(`create table ${table} (id serial primary key, name text); insert into ${table} (name) values ('new')`);
  expect(await layer()).toMatchObject({ readOnly: false, geometryType: null });
  await run(`insert into ${table} (name) values ('newer')`);
  expect((await features('parcels')).map(({ version }) => version)).toEqual([2, 3]);
  await run(`drop table ${table}`);
  await owner.delete(`${path}/layers/parcels`);
});

test("the table's own triggers and partitions leave a true history", async () => {
  const { run, attach, commit, features, owner, path } = await createTestTables(`
    create table @lots (id serial primary key, n int, stamp int default 0, copy int) partition by range (id);
    create table @low partition of @lots for values from (1) to (100);
    create function @stamp() returns trigger language plpgsql as 'begin new.stamp = old.stamp + 1; return new; end';
    create trigger stamp before update on @lots for each row execute function @stamp();
    create function @copy() returns trigger language plpgsql as 'begin update @lots set copy = new.n where id = new.id; return null; end';
    create trigger copy after insert or update of n on @lots for each row execute function @copy()`);
  await attach('lots');
  await expect(attach('low')).rejects.toThrow(/403.*partition/);
  const states = [[]];
  for (const write of [
    () => run('insert into @lots (n) values (1)'),
    () => run('update @low set n = 2'),
    () => commit([{ op: 'update', layer: 'lots', id: 1, properties: { n: 3 } }]),
    () => run('create table @high partition of @lots for values from (100) to (200); update @lots set id = 100'),
    () => run('update @high set n = 5'),
    () => run('truncate @lots'),
  ]) {
    await write();
    states.push(await features('lots'));
  }
  expect(states[3][0].properties).toEqual({ n: 3, stamp: 5, copy: 3 });
  expect((await owner.get(path)).head).toBe(6);
  for (const [version, state] of states.entries()) expect(await features('lots', `version=${version}`)).toEqual(state);
});

test('a row from before the attachment has version 0, and an edit based on that meets later writes', async () => {
  const { attach, run, save } = await createTestTables(
    "create table @lots (id int primary key, name text); insert into @lots values (1, 'a')",
  );
  await attach('lots');
  await run("update @lots set name = 'b'; alter table @lots add note text");
  const edit = { op: 'update', layer: 'lots', id: 1, baseVersion: 0, properties: { name: 'c', note: 'new column' } };
  expect(await save([edit])).toMatchObject({
    commit: 2,
    conflicts: [{ field: 'name', base: 'a', theirs: 'b', commit: 1 }],
  });
});

test('a table in two projects has each write in both histories, under the name of whoever made it', async () => {
  const { table, commit, owner } = await setUp('attached');
  const other = await createTestTables('');
  await other.attach('lots', { table });
  await commit([{ op: 'delete', layer: 'parcels', id: 1 }]);
  expect((await other.owner.get(`${other.path}/commits?details=true`)).commits).toMatchObject([
    { author: owner.username, layers: [{ layer: 'lots', deleted: [1] }] },
  ]);
});

test('the history outlives a key that is dropped and put back, but not a change of CRS', async () => {
  const { table, run, layer, features } = await setUp('attached');
  const versions = async () => (await features('parcels')).map(({ version }) => version);
  await run(`alter table ${table} drop constraint parcels_pkey`);
  expect((await layer()).readOnlyReason).toContain('no primary key');
  await run(`update ${table} set name = 'c'; alter table ${table} add primary key (id), alter id type bigint`);
  expect([(await layer()).fields.length, await versions()]).toEqual([2, [1, 1]]);
  await run(`alter table ${table} alter geom type geometry(Polygon, 2056) using ST_SetSRID(geom, 2056)`);
  expect([(await layer()).crs, await versions()]).toEqual(['EPSG:2056', [0, 0]]);
});
