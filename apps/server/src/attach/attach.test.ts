import { expect, test } from 'vitest';
import { PARCELS, SQUARE } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

const POLYGON = 'geom geometry(Polygon, 25832)';
const insert = (layer, properties = {}, more = {}) => ({ op: 'insert', layer, properties, ...more });
const update = (layer, id, properties, more = {}) => ({ op: 'update', layer, id, properties, ...more });
const UUID = expect.stringMatching(/^[0-9a-f-]{36}$/);

test.each([
  ['serial primary key', [1, 2]],
  [
    'bigint primary key generated always as identity (start with 9007199254740993)',
    ['9007199254740993', '9007199254740994'],
  ],
  ['uuid primary key default gen_random_uuid()', [UUID, UUID]],
  ['uuid primary key', [UUID, UUID]],
  ["text primary key default 'P-' || nextval('@numbers')", ['P-1', 'P-2']],
  ['integer primary key', [1, 2]],
  ['numeric(9) primary key', [1, 2]],
])('a key of %s: new features get distinct keys, and later edits reach the right one', async (key, keys) => {
  const { attach, commit, features, owner, path } = await createTestTables(
    `create sequence @numbers; create table @lots (k ${key}, name text, ${POLYGON})`,
  );
  await attach('lots');
  const { results } = await commit([
    insert('lots', { name: 'a' }, { geometry: SQUARE }),
    insert('lots', { name: 'b' }),
  ]);
  const [a, b] = results.map(({ id }) => id);
  expect([a, b]).toEqual(keys);
  await commit([update('lots', a, { name: 'c' }, { baseVersion: 1 }), { op: 'delete', layer: 'lots', id: b }]);
  expect(await features('lots')).toMatchObject([{ id: a, version: 2, geometry: SQUARE, properties: { name: 'c' } }]);
  expect((await commit([insert('lots')])).results[0].id).not.toBe(b);
  await owner.post(`${path}/commits/2/revert`);
  expect((await owner.get(`${path}/layers/lots/features/${b}`)).properties.name).toBe('b');
});

test('a text key without a default is a field that a new feature must fill in, once', async () => {
  const { attach, save, features } =
    await createTestTables(`create table @signs (code varchar(9) primary key, note text);
    insert into @signs values ('new-york', 'old')`);
  expect((await attach('signs')).fields[0]).toEqual({
    name: 'code',
    type: 'text',
    required: true,
    unique: true,
    length: 9,
  });
  const saved = await save([
    insert('signs', { code: 'a/b ü' }),
    insert('signs', {}, { id: 'B' }),
    insert('signs', {}, { id: 'new-1' }),
    update('signs', 'new-1', { code: 'C' }),
    update('signs', 'new-york', { code: 'new-york', note: 'new' }),
  ]);
  expect(saved.results.map(({ id }) => id)).toEqual(['a/b ü', 'B', 'C', 'C', 'new-york']);
  for (const edit of [
    insert('signs'),
    insert('signs', { code: 'B' }),
    insert('signs', { code: 'far too long' }),
    update('signs', 'B', { code: 'D' }),
  ]) {
    expect(await save([edit])).toMatchObject({ status: 422, errors: [{ edit: 0, field: 'code' }] });
  }
  expect(await features('signs')).toHaveLength(4);
});

test('quoted names, defaults, enums, domains, generated columns and unknown types', async () => {
  const { server, owner, path, schema, run, commit, save, features } = await createTestTables(`
    create type @"Use Kind" as enum ('farm', 'it''s'); create domain @short as varchar(4) not null default 'x';
    create table @"My ""Lots"". 1" ("Lot No" serial primary key, "Owner's name?" text default 'n/a', use @"Use Kind",
      tag @short, made timestamp not null default now(), n smallint default -1, twice int generated always as (n * 2) stored,
      doc json, tags text[] default '{a,b}', blob bytea default '\\x01ff', "The Geom" geometry(PolygonZ, 25832),
      label geometry(Point, 4326) default 'SRID=4326;POINT(1 2)')`);
  const table = `${schema}."My ""Lots"". 1"`;
  expect((await server.admin.get('/api/tables')).tables).toContainEqual({
    table,
    name: 'My "Lots". 1',
    kind: 'table',
    geometryColumns: [
      { name: 'The Geom', type: 'PolygonZ', srid: 25832 },
      { name: 'label', type: 'Point', srid: 4326 },
    ],
    projects: [],
  });
  const layer = await server.admin.post(`${path}/layers`, { id: 'lots', table });
  expect(layer).toMatchObject({ attached: true, readOnly: false, geometryType: 'POLYGON Z', crs: 'EPSG:25832' });
  expect(layer.fields).toEqual([
    { name: "Owner's name?", type: 'text', default: 'n/a' },
    { name: 'use', type: 'text', values: ['farm', "it's"] },
    { name: 'tag', type: 'text', required: true, length: 4, default: 'x' },
    { name: 'made', type: 'datetime', required: true, generatedDefault: true },
    { name: 'n', type: 'integer', default: -1 },
    { name: 'twice', type: 'integer', readOnly: true },
    { name: 'doc', type: 'json' },
    { name: 'tags', type: 'text', readOnly: true },
  ]);
  await commit([insert('lots', { use: "it's", doc: { a: 1 } })]);
  await run(`update ${table} set tags = '{z}', blob = '\\x02', label = 'SRID=4326;POINT(3 4)'`);
  await commit([update('lots', 1, { n: 4, use: 'farm' })]);
  expect((await features('lots'))[0].properties).toMatchObject({
    n: 4,
    twice: 8,
    tags: '{z}',
    doc: { a: 1 },
    made: expect.stringMatching(/Z$/),
  });
  expect((await features('lots', 'version=2'))[0].properties).toMatchObject({ n: -1, twice: -2 });
  for (const field of ['twice', 'tags', 'use']) {
    expect(await save([update('lots', 1, { [field]: '3' })])).toMatchObject({
      status: 422,
      errors: [{ id: 1, field }],
    });
  }

  const stored = await run(`select t::text from ${table} t`);
  await commit([{ op: 'delete', layer: 'lots', id: 1 }]);
  await owner.post(`${path}/layers/lots/features/1/restore`);
  expect(await run(`select t::text from ${table} t`)).toEqual(stored);
  expect((await owner.get(`${path}/commits/4`)).layers[0].counts).toEqual({ insert: 0, update: 0, delete: 1 });
});

test('a broken rule names the feature and the field, wherever in the batch', async () => {
  const { attach, save, features } = await createTestTables(`
    create domain @even as int check (value % 2 = 0); create table @kinds (code text primary key);
    create table @lots (id serial primary key, note text, height real check (height > 0), low int, high int, small smallint,
      price numeric(4, 2), pair @even, name text, "Code" text unique, kind text references @kinds, a int, b int,
      check (low <= high), unique (a, b));
    create unique index on @lots (lower(name));
    insert into @lots (low, high, name, "Code", a, b) values (1, 5, 'Taken', 'T', 1, 1), (1, 5, null, null, 1, 2);
    insert into @lots (note) select 'x' from generate_series(1, 5)`);
  await attach('lots');
  const harmless = [3, 4, 5, 6, 7].map((id) => update('lots', id, { note: 'y', height: 1, small: id }));
  const cases = [
    [{ height: -1 }, 'constraint'],
    [{ high: 0 }, 'constraint'],
    [{ small: 40000 }, 'constraint'],
    [{ price: 100 }, 'constraint'],
    [{ pair: 3 }, 'constraint'],
    [{ name: 'TAKEN' }, 'not_unique'],
    [{ Code: 'T' }, 'not_unique'],
    [{ b: 1 }, 'not_unique'],
    [{ kind: 'none' }, 'broken_reference'],
  ];
  for (const [at, [properties, code]] of cases.entries()) {
    const edit = at % 6;
    const field = Object.keys(properties)[0];
    const reply = await save(harmless.toSpliced(edit, 0, update('lots', 2, { note: 'z', ...properties })));
    expect(reply, field).toMatchObject({ status: 422, errors: [{ edit, layer: 'lots', id: 2, field, code }] });
    expect(reply.detail).toContain(`"${field}"`);
  }
  const twins = await save([
    insert('lots', { a: 7, b: 7 }),
    ...harmless,
    insert('lots', { a: 7, b: 7 }, { id: 'new-1' }),
  ]);
  expect(twins.errors).toMatchObject([{ edit: 6, id: 'new-1', field: 'a', code: 'not_unique' }]);
  expect((await features('lots')).map(({ version }) => version)).toEqual(Array(7).fill(0));
});

test('foreign keys hold whatever the order of the edits, and what they cascade to enters the same commit', async () => {
  const { attach, commit, save, features, owner, path } = await createTestTables(`
    create table @streets (id uuid primary key default gen_random_uuid());
    create table @houses (id serial primary key, street uuid not null references @streets);
    create table @doors (id serial primary key, house int references @houses on delete cascade,
      beside int references @doors on delete set null, behind int references @doors on delete cascade)`);
  for (const table of ['houses', 'doors', 'streets']) await attach(table);
  expect((await owner.get(`${path}/layers/houses`)).fields).toMatchObject([{ references: 'streets' }]);
  const { results } = await commit([
    insert('doors', { house: 'new-h' }),
    insert('houses', { street: 'new-s' }, { id: 'new-h' }),
    insert('streets', {}, { id: 'new-s' }),
    insert('doors', { beside: 1 }),
    insert('doors', { behind: 2 }),
  ]);
  const street = { op: 'delete', layer: 'streets', id: results[2].id };
  expect(await save([street])).toMatchObject({ status: 422, errors: [{ edit: 0, code: 'broken_reference' }] });
  const before = await features('doors');

  await commit([street, { op: 'delete', layer: 'houses', id: 1 }]);
  await commit([{ op: 'delete', layer: 'doors', id: 2 }]);
  const doors = async (number) =>
    (await owner.get(`${path}/commits/${number}`)).layers.find(({ layer }) => layer === 'doors').counts;
  expect([await doors(2), await doors(3)]).toEqual([
    { insert: 0, update: 1, delete: 1 },
    { insert: 0, update: 0, delete: 2 },
  ]);
  expect(await features('doors', 'version=1')).toEqual(before);
  for (const number of [3, 2]) await owner.post(`${path}/commits/${number}/revert`);
  expect((await features('doors')).map(({ properties }) => properties)).toEqual(
    before.map(({ properties }) => properties),
  );
});

test('views and tables without a usable key are read, and say why they are read-only', async () => {
  const { attach, save, features, owner, path } = await createTestTables(`
    create table @loose (a int, b int, ${POLYGON});
    insert into @loose values (1, 1, null), (1, 2, 'SRID=25832;${SQUARE}');
    create table @pairs (like @loose, primary key (a, b)); insert into @pairs table @loose;
    create view @plain as table @loose; create view @keyed as select b * 10 as id, b, geom from @loose;
    create materialized view @kept as select a as id, b, geom from @loose`);
  const reasons = {
    loose: 'no primary key',
    pairs: 'several columns',
    plain: 'a view',
    keyed: 'a view',
    kept: 'materialized view',
  };
  for (const [id, reason] of Object.entries(reasons)) {
    expect(await attach(id)).toMatchObject({
      readOnly: true,
      readOnlyReason: expect.stringContaining(reason),
      featureCount: 2,
    });
    const [found] = await features(id, 'bbox=1,1,2,2');
    expect(found).toMatchObject({ id: id === 'keyed' ? 20 : 2, geometry: SQUARE, properties: { b: 2 } });
    expect((await owner.get(`${path}/layers/${id}/features/${found.id}`)).properties.b).toBe(2);
    expect(await save([insert(id)])).toMatchObject({
      status: 403,
      code: 'read_only',
      detail: expect.stringContaining(reason),
    });
    expect((await owner.send('PATCH', `${path}/layers/${id}`, { readOnly: false })).status).toBe(409);
  }
});

test('geography, open column types, computed geometries and SRID 0', async () => {
  const { attach, commit, save, features, run } = await createTestTables(`
    create table @globe (id serial primary key, place geography(Point));
    create table @open (id serial primary key, geom geometry); insert into @open (geom) values ('SRID=2056;POINT Z (1 2 3)');
    create table @mixed (id serial primary key, geom geometry); insert into @mixed (geom) values ('SRID=2056;POINT(1 2)'), ('POINT(1 2)');
    create table @local (id serial primary key, geom geometry(Point)); insert into @local (geom) values ('POINT(1 2)');
    create table @xy (id serial primary key, x float8, geom geometry(Point, 2056) generated always as (ST_Point(x, 0, 2056)) stored)`);
  expect(await attach('globe')).toMatchObject({ geometryType: 'POINT', crs: 'EPSG:4326' });
  expect(await attach('open')).toMatchObject({ geometryType: 'GEOMETRY Z', crs: 'EPSG:2056' });
  expect(await attach('xy')).toMatchObject({ capabilities: { updateGeometry: false } });
  await expect(attach('mixed')).rejects.toThrow(/422.*mixes the SRIDs 0, 2056/);
  await expect(attach('local')).rejects.toThrow(/422.*missing_crs/);
  expect(await attach('local', { crs: 'EPSG:25832' })).toMatchObject({ crs: 'EPSG:25832' });
  const geometry = 'POINT (7.123456789012345 50.1)';
  await commit([insert('globe', {}, { geometry }), insert('local', {}, { geometry }), insert('xy', { x: 1 })]);
  await commit([update('globe', 1, {}, { geometry: 'POINT (8 51)' }), update('xy', 1, { x: 5 })]);
  expect(await features('globe', 'bbox=7,50,7.5,51&version=1')).toMatchObject([{ geometry }]);
  expect(await features('local', 'bbox=7,50,8,51')).toMatchObject([{ geometry }]);
  expect(await run('select distinct ST_SRID(geom) as srid from @local')).toEqual([{ srid: 0 }]);
  expect([...(await features('xy', 'version=1')), ...(await features('xy'))]).toMatchObject([
    { geometry: 'POINT (1 0)' },
    { geometry: 'POINT (5 0)' },
  ]);
  expect((await save([insert('globe', {}, { geometry: 'POINT (200 0)' })])).status).toBe(422);
  expect((await save([insert('xy', {}, { geometry })])).status).toBe(422);
});

test("only a site admin attaches, and never Metes's own tables", async () => {
  const { server, owner, path, schema, attach } = await createTestTables('create table @lots (id serial primary key)');
  const made = (await owner.post(`${path}/layers`, PARCELS)).table;
  const send = async (by, table) => (await by.send('POST', `${path}/layers`, { id: 'new', table })).status;
  expect([await send(owner, `${schema}.lots`), await send(owner, 'no.such')]).toEqual([403, 403]);
  const refused = [
    'metes.users',
    'METES.Tokens',
    '"metes"."changes"',
    'pg_catalog.pg_authid',
    'public.spatial_ref_sys',
    made,
  ];
  for (const table of refused) expect(await send(server.admin, table), table).toBe(403);
  for (const table of ['no.such', 'a.b.c', '"; drop table metes.users'])
    expect(await send(server.admin, table)).toBe(404);
  expect((await server.admin.get('/api/tables')).tables.filter(({ table }) => refused.includes(table))).toEqual([]);
  await attach('lots');
  expect(await send(server.admin, `${schema}.lots`)).toBe(409);
  expect((await server.admin.send('POST', `${path}/layers`, { id: 'new', table: 7 })).body.detail).toMatch(
    /table: .*string/,
  );
});

test('a table gains triggers and nothing else, and detaching leaves it as it was', async () => {
  const { attach, commit, run, owner, path } = await createTestTables(
    'create table @a (id serial primary key, n int); create table @b (like @a including all)',
  );
  const state = (table) =>
    run(
      `select (select count(*) from pg_trigger where tgrelid = '@${table}'::regclass)::int as triggers, t.* from @${table} t`,
    );
  for (const table of ['a', 'b']) await attach(table);
  await commit([insert('a', { n: 1 }), insert('b', { n: 2 })]);
  expect(await state('a')).toEqual([{ triggers: 5, id: 1, n: 1 }]);
  const fields = `${path}/layers/a/fields`;
  for (const [method, url, body] of [
    ['POST', fields, { name: 'm', type: 'text' }],
    ['PATCH', `${fields}/n`, { name: 'm' }],
    ['PATCH', `${fields}/n`, { required: true }],
    ['DELETE', `${fields}/n`],
  ]) {
    expect((await owner.send(method, url, body)).body.code).toBe('attached_table');
  }
  expect((await owner.patch(`${fields}/n`, { min: 0 })).fields).toEqual([{ name: 'n', type: 'integer', min: 0 }]);
  await owner.delete(`${path}/layers/a`);
  await owner.delete(path);
  expect([await state('a'), await state('b')]).toEqual([
    [{ triggers: 0, id: 1, n: 1 }],
    [{ triggers: 0, id: 2, n: 2 }],
  ]);
});

test.each([
  ['serial primary key', [1, 2]],
  ["text primary key default 'P-' || nextval('@numbers')", ['P-1', 'P-2']],
])('a split of a row with a key of %s leaves the old key to the larger piece', async (key, [old, added]) => {
  const { attach, commit, features } = await createTestTables(`create sequence @numbers;
    create table @lots (k ${key}, name text, tags text[], ${POLYGON}, area float8 generated always as (ST_Area(geom)) stored);
    insert into @lots (name, tags, geom) values ('a', '{x}', 'SRID=25832;${SQUARE}')`);
  await attach('lots');
  await commit([
    { op: 'tool', layer: 'lots', ids: [old], tool: 'splitFeatures', args: { blade: 'LINESTRING (3 -1, 3 11)' } },
  ]);
  expect(await features('lots')).toMatchObject([
    { id: old, properties: { name: 'a', area: 70, tags: '{x}' } },
    { id: added, properties: { name: 'a', area: 30 } },
  ]);
});

test('two people who add to a table without a sequence at once get distinct keys', async () => {
  const { attach, commit, features } = await createTestTables('create table @lots (id int primary key, n int)');
  await attach('lots');
  const replies = await Promise.all([0, 1, 2, 3].map((n) => commit([insert('lots', { n }), insert('lots', { n })])));
  const stored = new Map((await features('lots')).map(({ id, properties }) => [id, properties.n]));
  expect(replies.map(({ results }) => results.map(({ id }) => stored.get(id)))).toEqual(
    [0, 1, 2, 3].map((n) => [n, n]),
  );
});

test('new rows that name different fields each get the defaults of the others, in the order of the batch', async () => {
  const { attach, commit, run } = await createTestTables(`
    create sequence @numbers; create domain @code as varchar(9) default upper('x');
    create table @lots (id serial primary key, n int default nextval('@numbers'), c @code, s varchar(3) default lower('AB'),
      r numeric(4, 1) default 1.0 / 3, d date default '2024-01-02'::timestamp, i int generated by default as identity)`);
  await attach('lots');
  await commit(
    [{ n: 50, i: 9 }, { c: 'y' }, { s: 'z', d: '2020-01-01' }, { n: 60, r: 2 }, {}].map((each) => insert('lots', each)),
  );
  const rows = await run("select concat_ws(' ', n, c, s, r, d, i) as row from @lots order by id");
  expect(rows.map(({ row }) => row)).toEqual([
    '50 X ab 0.3 2024-01-02 9',
    '1 y ab 0.3 2024-01-02 1',
    '2 X z 0.3 2020-01-01 2',
    '60 X ab 2.0 2024-01-02 3',
    '3 X ab 0.3 2024-01-02 4',
  ]);
});
