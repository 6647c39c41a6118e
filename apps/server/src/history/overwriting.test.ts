import { area, parseWkt } from '@metes/geometry';
import { describe, expect, test } from 'vitest';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

const layer = 'parcels';
const update = (id, change) => ({ op: 'update', layer, id, ...change });
const named = (id, name, more) => update(id, { properties: { name }, ...more });
const polygon = (...corners) => `POLYGON ((${[...corners, corners[0]].join(', ')}))`;

async function setUp() {
  const project = await createTestProject();
  const { owner, path, commit, addMember } = project;
  await commit([{ op: 'insert', layer, geometry: SQUARE, properties: { name: 'first' } }]);
  return {
    ...project,
    ben: await addMember('editor'),
    cem: await addMember('editor'),
    feature: `${path}/layers/${layer}/features/1`,
    read: () => owner.get(`${path}/layers/${layer}/features/1?geometry=wkt`),
    lost: async (user) => (await user.get(`${path}/notices`)).notices.map(({ conflict }) => conflict.theirs),
  };
}

describe('restoring a version after someone else has changed the feature', () => {
  const WAYS = [
    ['an old value', [named(1, 'second')], false],
    ['an old deletion', [{ op: 'delete', layer, id: 1 }], true],
  ];

  test.each(WAYS)('shows their work, is a conflict, and tells them: %s', async (_, edits, isDeleted) => {
    const { owner, commit, cem, feature, read, lost } = await setUp();
    await commit(edits);
    if (isDeleted) await owner.post(`${feature}/restore`);
    await commit([update(1, { properties: { height: 5 } })], cem);
    const theirs = { field: 'height', theirs: 5, mine: null, author: cem.username };

    const { preview } = await owner.post(`${feature}/restore`, { version: 1, dryRun: true });
    expect(preview.replaced[0]).toMatchObject(theirs);
    expect(preview.authors).toEqual([cem.username]);
    const rejected = await owner.send('POST', `${feature}/restore`, { version: 1, onConflict: 'reject' });
    expect(rejected).toMatchObject({ status: 409, body: { conflicts: [theirs] } });

    const { warnings } = await owner.post(`${feature}/restore`, { version: 1 });
    expect(warnings).toMatchObject([{ code: 'overwritten', field: 'height' }]);
    expect((await read()).properties).toEqual({ name: 'first', height: null });
    expect(await lost(cem)).toEqual([5]);
  });

  test('is no conflict with the very change that it takes back, whose author is told all the same', async () => {
    const { owner, path, commit, cem, feature, lost } = await setUp();
    await commit([named(1, 'theirs')], cem);
    await owner.post(`${feature}/restore`, { version: 1, onConflict: 'reject' });
    expect(await lost(cem)).toEqual(['theirs']);
    expect((await owner.get(`${path}/commits/3`)).conflicts).toEqual([]);
  });
});

test('a revert overwrites nothing that was saved after its preview', async () => {
  const { owner, path, commit, ben, cem, read } = await setUp();
  await commit([update(1, { properties: { name: 'second', height: 2 } })]);
  await commit([named(1, 'by Ben')], ben);
  const { preview } = await owner.post(`${path}/commits/2/revert`, { dryRun: true });
  expect(preview.layers).toEqual([{ layer, counts: { insert: 0, update: 1, delete: 0 } }]);
  await commit([update(1, { properties: { height: 9 } })], cem);
  const reply = await owner.send('POST', `${path}/commits/2/revert`, { seenCommit: preview.head });
  expect(reply.body.conflicts.map(({ author }) => author)).toEqual([ben.username, cem.username]);
  expect((await read()).properties).toEqual({ name: 'by Ben', height: 9 });
});

test('a revert that deletes a feature tells whoever had put its first value back', async () => {
  const { owner, path, commit, ben, cem, lost } = await setUp();
  await commit([named(1, 'a mistake')], ben);
  await commit([named(1, 'first')], cem);
  await owner.post(`${path}/commits/1/revert`);
  expect([await lost(ben), await lost(cem)]).toEqual([[], ['first']]);
});

test('a second revert of a commit makes no commit', async () => {
  const { owner, path, commit } = await setUp();
  await commit([named(1, 'second')]);
  await owner.post(`${path}/commits/2/revert`);
  expect(await owner.post(`${path}/commits/2/revert`)).toMatchObject({
    commit: null,
    warnings: [{ code: 'nothing_to_revert' }],
  });
  expect((await owner.get(path)).head).toBe(3);
});

describe('two people who move the same corner', () => {
  const BENS = polygon('0 0', '12 0', '10 10', '0 10');
  const MINE = update(1, { baseVersion: 1, geometry: polygon('0 0', '11 0', '10 10', '0 10') });

  test('are the two in the conflict, and a third who moved another keeps it', async () => {
    const { commit, ben, cem, read, lost } = await setUp();
    await commit([update(1, { geometry: BENS })], ben);
    await commit([update(1, { geometry: polygon('0 0', '12 0', '10 10', '0 13') })], cem);
    const { conflicts } = await commit([MINE]);
    expect(conflicts).toMatchObject([{ author: ben.username, commit: 2 }]);
    expect((await read()).geometry).toBe(polygon('0 0', '11 0', '10 10', '0 13'));
    expect(await lost(ben)).toHaveLength(1);
    expect(await lost(cem)).toEqual([]);
  });

  test("keep the first one's other vertices", async () => {
    const { commit, ben, read } = await setUp();
    await commit([update(1, { geometry: polygon('0 0', '12 0', '10 15', '5 12', '0 10') })], ben);
    await commit([MINE]);
    expect((await read()).geometry).toBe(polygon('0 0', '11 0', '10 15', '5 12', '0 10'));
  });

  test('are all told if the second one deletes the feature', async () => {
    const { commit, ben, cem, lost } = await setUp();
    await commit([update(1, { geometry: BENS })], ben);
    await commit([update(1, { geometry: polygon('0 0', '12 0', '10 10', '0 13') })], cem);
    await commit([{ op: 'delete', layer, id: 1, baseVersion: 1 }]);
    expect(await lost(ben)).toHaveLength(1);
    expect(await lost(cem)).toHaveLength(1);
  });
});

test('a split that overwrites another is not mixed with it', async () => {
  const { commit, ben, read } = await setUp();
  const split = (blade) => ({ op: 'tool', tool: 'splitFeatures', layer, ids: [1], baseVersion: 1, args: { blade } });
  await commit([split('LINESTRING (7 -1, 7 11)')], ben);
  await commit([split('LINESTRING (-1 8, 11 8)')]);
  expect(area(parseWkt((await read()).geometry))).toBe(80);
});

test('250 overwritten values are counted and restored whole, and a deleted feature is called so', async () => {
  const { owner, path, commit, ben } = await setUp();
  const ids = Array.from({ length: 250 }, (_, at) => at + 2);
  await commit(ids.map(() => ({ op: 'insert', layer, properties: { name: 'old' } })));
  await commit(
    ids.map((id) => named(id, 'by Ben')),
    ben,
  );
  await commit(
    ids.map((id) => (id === 251 ? { op: 'delete', layer, id, baseVersion: 2 } : named(id, 'mine', { baseVersion: 2 }))),
  );
  const { commits, notices } = await ben.get(`${path}/notices`);
  expect(commits).toEqual([{ commit: 4, count: 250 }]);
  expect(notices.filter(({ deleted }) => deleted).map(({ conflict }) => conflict.id)).toEqual([251]);

  await ben.post(`${path}/notices/restore`, { commit: 4, onConflict: 'reject' });
  const { count } = await owner.post(`${path}/layers/${layer}/features/query`, {
    filter: { field: 'name', op: 'equals', value: 'by Ben' },
  });
  expect(count).toBe(250);
  expect((await owner.get(`${path}/notices`)).count).toBe(250);
});

test.each(['cascade', 'set null'])('a delete meets a newer row that refers to it, on delete %s', async (action) => {
  const { owner, path, run, attach, commit, addMember } = await createTestTables(`
    create table @hydrants (id serial primary key);
    create table @inspections (id serial primary key, hydrant integer references @hydrants on delete ${action});
    insert into @hydrants values (1); insert into @inspections (hydrant) values (1)`);
  await attach('hydrants');
  await attach('inspections');
  const ben = await addMember('editor');
  const deletion = { edits: [{ op: 'delete', layer: 'hydrants', id: 1, baseVersion: 0 }] };
  expect((await owner.post(`${path}/commits`, { ...deletion, dryRun: true })).conflicts).toEqual([]);
  await commit([{ op: 'insert', layer: 'inspections', properties: { hydrant: 1 } }], ben);

  const { conflicts } = (await owner.send('POST', `${path}/commits`, { ...deletion, onConflict: 'reject' })).body;
  expect(conflicts).toMatchObject([
    { layer: 'inspections', id: 2, author: ben.username, cause: { layer: 'hydrants', id: 1 } },
  ]);
  await owner.post(`${path}/commits`, deletion);
  await ben.post(`${path}/notices/restore`, { commit: 2 });
  expect(await run('select hydrant from @inspections where id = 2')).toEqual([{ hydrant: 1 }]);
});
