import { expect, test } from 'vitest';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

const MOVED = 'POLYGON ((100 0, 110 0, 110 10, 100 10, 100 0))';
const update = (id, values) => ({ op: 'update', layer: 'parcels', id, ...values });
const insert = (name) => ({ op: 'insert', layer: 'parcels', geometry: SQUARE, properties: { name, height: 1 } });
const brief = (feature) =>
  feature && `${feature.id}:${feature.properties.name}@${feature.version}${feature.geometry === MOVED ? ' moved' : ''}`;

/** 1 adds a and b; 2 renames and moves a, deletes b and adds c; 3 sets the height of a. */
async function setUp() {
  const project = await createTestProject();
  const { owner, path, commit } = project;
  await commit([insert('a'), insert('b')]);
  const edits = [
    update(1, { geometry: MOVED, properties: { name: 'A' } }),
    { op: 'delete', layer: 'parcels', id: 2 },
    insert('c'),
  ];
  await owner.post(`${path}/commits`, { edits, message: 'Resurvey' });
  await commit([update(1, { properties: { height: 7 } })]);
  const features = `${path}/layers/parcels/features`;
  const state = async (query = '') => (await owner.get(`${features}?geometry=wkt&${query}`)).features.map(brief);
  return { ...project, features, state };
}

test('commits list oldest or newest first, page by page', async () => {
  const { owner, path } = await setUp();
  expect(await owner.get(`${path}/commits?after=1&limit=1`)).toEqual({
    commits: [{ commit: 2, author: owner.username, time: expect.stringMatching(/Z$/), message: 'Resurvey' }],
    next: 2,
  });
  expect(await owner.get(`${path}/commits?order=newest&before=3&layer=parcels&details=true`)).toMatchObject({
    commits: [{ commit: 2, layers: [{ written: [1, 3], deleted: [2], box: [0, 0, 110, 10] }] }, { commit: 1 }],
  });
  expect((await owner.get(`${path}/commits?author=nobody`)).commits).toEqual([]);
  expect((await owner.send('GET', `${path}/commits/4`)).status).toBe(404);
});

test('a commit and a feature show their before and after', async () => {
  const { owner, path, features } = await setUp();
  const diffs = (list) => list.map(({ op, before, after }) => [op, brief(before), brief(after)]);
  const first = await owner.get(`${path}/commits/2/changes?geometry=wkt&limit=2`);
  const rest = await owner.get(`${path}/commits/2/changes?geometry=wkt&cursor=${first.next}`);
  expect(diffs([...first.changes, ...rest.changes]).sort()).toEqual([
    ['delete', '2:b@1', null],
    ['insert', null, '3:c@2'],
    ['update', '1:a@1', '1:A@2 moved'],
  ]);
  const newest = await owner.get(`${features}/1/history?geometry=wkt&limit=1`);
  const older = await owner.get(`${features}/1/history?geometry=wkt&before=${newest.next}`);
  expect(diffs([...newest.history, ...older.history])).toEqual([
    ['update', '1:A@2 moved', '1:A@3 moved'],
    ['update', '1:a@1', '1:A@2 moved'],
    ['insert', null, '1:a@1'],
  ]);
  expect((await owner.get(`${features}/2/history`)).history[0]).toMatchObject({ op: 'delete', message: 'Resurvey' });
  expect((await owner.send('GET', `${features}/9/history`)).status).toBe(404);
});

test('a layer reads as any commit left it', async () => {
  const { owner, features, state } = await setUp();
  expect(await state('version=0')).toEqual([]);
  expect(await state('version=1&bbox=0,0,5,5')).toEqual(['1:a@1', '2:b@1']);
  expect(await state('version=1&bbox=100,0,105,5')).toEqual([]);
  expect(await state('version=1&limit=1&cursor=1')).toEqual(['2:b@1']);
  expect(await state('version=2')).toEqual(['1:A@2 moved', '3:c@2']);
  const read = await owner.post(`${features}/read`, { ids: [3, 2, 'x', 1], version: 1, geometry: 'wkt' });
  expect(read.features.map(brief)).toEqual(['2:b@1', '1:a@1']);
  expect((await owner.send('GET', `${features}?version=4`)).status).toBe(404);
});

test('a revert takes back one commit, keeps later work, and can be reverted', async () => {
  const { owner, path, features, state } = await setUp();
  expect(await owner.send('POST', `${path}/commits/2/revert`)).toMatchObject({
    status: 201,
    body: { commit: 4, conflicts: [] },
  });
  expect(await state()).toEqual(['1:a@4', '2:b@4']);
  expect((await owner.get(`${features}/1`)).properties.height).toBe(7);
  expect((await owner.get(`${path}/commits/4`)).message).toBe('Revert commit 2: Resurvey');
  await owner.post(`${path}/commits/4/revert`, { onConflict: 'reject' });
  expect(await state()).toEqual(['1:A@5 moved', '3:c@5']);
  const refused = await owner.send('POST', `${path}/commits/1/revert`, { onConflict: 'reject' });
  expect(refused.body.conflicts.map(({ field }) => field)).toEqual(['name', 'height', null]);
});

test('a deleted feature comes back under its key, and a live one goes back to a version', async () => {
  const { owner, features, state } = await setUp();
  await owner.post(`${features}/2/restore`);
  expect((await owner.send('POST', `${features}/2/restore`)).body.code).toBe('not_deleted');
  expect((await owner.send('POST', `${features}/9/restore`)).status).toBe(404);
  await owner.post(`${features}/1/restore`, { version: 1 });
  expect(await state()).toEqual(['1:a@5', '2:b@4', '3:c@2']);
});

test('history follows a renamed field, and a new field inherits nothing from a dropped one', async () => {
  const { owner, path, features } = await setUp();
  const fields = `${path}/layers/parcels/fields`;
  await owner.patch(`${fields}/name`, { name: 'title' });
  await owner.delete(`${fields}/height`);
  await owner.post(fields, { name: 'height', type: 'boolean' });
  expect((await owner.get(`${features}/2?version=1`)).properties).toEqual({ title: 'b', height: null });
  await owner.post(`${path}/commits/2/revert`);
  expect((await owner.get(`${features}/1`)).properties).toEqual({ title: 'a', height: null });
});

test.each([
  ['a value', update(3, { properties: { name: 'mine' } }), update(3, { properties: { name: 'x' } }), ['3:mine@6']],
  ['a geometry', update(3, { geometry: MOVED }), update(3, { geometry: null }), ['3:c@6 moved']],
  [
    'a change that was deleted',
    update(3, { properties: { name: 'mine' } }),
    { op: 'delete', layer: 'parcels', id: 3 },
    ['3:mine@6'],
  ],
  ['a delete', { op: 'delete', layer: 'parcels', id: 3 }, update(3, { properties: { name: 'x' } }), []],
])('whoever loses %s is told, and gets it back in one request', async (_, lost, winning, restored) => {
  const { owner, path, commit, addMember, state } = await setUp();
  const loser = await addMember('editor');
  await commit([lost], loser);
  const { conflicts } = await commit([{ ...winning, baseVersion: 3 }]);
  expect((await owner.get(`${path}/notices`)).count).toBe(0);
  const { notices } = await loser.get(`${path}/notices`);
  expect(notices).toMatchObject([
    { commit: 5, author: owner.username, conflict: { kind: conflicts[0].kind, commit: 4 } },
  ]);
  const request = { ids: [notices[0].id], onConflict: 'reject' };
  expect((await owner.send('POST', `${path}/notices/restore`, request)).status).toBe(404);
  await loser.post(`${path}/notices/restore`, request);
  expect(await state('cursor=2')).toEqual(restored);
  expect((await loser.get(`${path}/notices`)).notices).toEqual([]);
});

test('a dismissed notice goes, and the losing value stays with the commit', async () => {
  const { owner, path, commit, addMember } = await setUp();
  await commit([update(1, { baseVersion: 1, properties: { name: 'x', height: 9 } })], await addMember('editor'));
  const { notices } = await owner.get(`${path}/notices`);
  await owner.post(`${path}/notices/dismiss`, { ids: [notices[0].id] });
  expect((await owner.get(`${path}/notices`)).notices).toEqual([notices[1]]);
  expect((await owner.get(`${path}/commits/4`)).conflicts.map(({ theirs }) => theirs)).toEqual(['A', 7]);
});

test('a revert puts a long number in a JSON value back as a number', async () => {
  const { owner, path, run, attach, commit } = await createTestTables(
    `create table @notes (id serial primary key, data jsonb); insert into @notes (data) values ('{"n": 12345678901234567890}')`,
  );
  await attach('notes');
  await commit([{ op: 'update', layer: 'notes', id: 1, properties: { data: {} } }]);
  await owner.post(`${path}/commits/1/revert`);
  expect(await run('select data::text from @notes')).toEqual([{ data: '{"n": 12345678901234567890}' }]);
});
