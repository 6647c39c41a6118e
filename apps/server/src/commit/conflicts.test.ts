import { expect, test } from 'vitest';
import { inTransaction } from '../db/transaction.ts';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';
import { commit } from './commit.ts';

const update = (values, id = 1) => ({ op: 'update', layer: 'parcels', id, baseVersion: 1, ...values });
const remove = { op: 'delete', layer: 'parcels', id: 1, baseVersion: 1 };

/** Commit 1 holds two features. `a` and `b` are editors. */
async function setUp(geometry = SQUARE, geometryType = 'POLYGON') {
  const project = await createTestProject([{ ...PARCELS, geometryType }]);
  const feature = { op: 'insert', layer: 'parcels', geometry, properties: { name: 'old', height: 1 } };
  await project.commit([feature, feature]);
  const save = (by, edits, more = {}) => by.send('POST', `${project.path}/commits?geometry=wkt`, { edits, ...more });
  const read = (id = 1) => project.owner.get(`${project.path}/layers/parcels/features/${id}?geometry=wkt`);
  return { ...project, save, read, a: await project.addMember('editor'), b: await project.addMember('editor') };
}

test('different fields merge, and equal values are no conflict', async () => {
  const { a, b, save, read } = await setUp();
  await save(a, [update({ properties: { name: 'new' } })]);
  for (const properties of [{ name: 'old', height: 2 }, { name: 'new' }]) {
    expect((await save(b, [update({ properties })], { onConflict: 'reject' })).body.conflicts).toEqual([]);
  }
  expect((await read()).properties).toEqual({ name: 'new', height: 2 });
});

test('the last write of a field wins and names whom it overwrote; reject writes nothing', async () => {
  const { a, b, owner, save, read } = await setUp();
  await save(a, [update({ properties: { name: 'theirs' } })], { message: 'Rename' });
  await save(owner, [update({ properties: { height: 5 } })]);
  const edits = [update({ properties: { name: 'other' } }, 2), update({ properties: { name: 'mine' } })];
  const sides = { base: 'old', theirs: 'theirs', mine: 'mine' };
  const origin = { commit: 2, author: a.username, message: 'Rename', time: expect.stringMatching(/^20.*Z$/) };
  const conflicts = [{ edit: 1, layer: 'parcels', id: 1, kind: 'attribute', field: 'name', ...sides, ...origin }];
  expect(await save(b, edits, { onConflict: 'reject' })).toMatchObject({
    status: 409,
    body: { code: 'conflict', conflicts },
  });
  expect((await read(2)).properties.name).toBe('old');
  expect(await save(b, edits)).toMatchObject({ status: 201, body: { commit: 4, conflicts } });
  expect((await read()).properties).toEqual({ name: 'mine', height: 5 });
});

test('without a baseVersion an edit is unconditional', async () => {
  const { a, b, save } = await setUp();
  await save(a, [update({ properties: { name: 'theirs' } })]);
  const reply = await save(b, [update({ baseVersion: undefined, properties: { name: 'mine' } })], {
    onConflict: 'reject',
  });
  expect(reply).toMatchObject({ status: 201, body: { conflicts: [] } });
});

test('moves of different vertices are both kept, and moves of the same one conflict', async () => {
  const line = (moves) => `LINESTRING (${Array.from({ length: 100 }, (_, x) => `${x} ${moves[x] ?? 0}`).join(', ')})`;
  const { a, b, save, read } = await setUp(line({}), 'LINESTRING');
  await save(a, [update({ geometry: line({ 2: 5 }) })]);
  expect((await save(b, [update({ geometry: line({ 98: 7 }) })])).body.conflicts).toEqual([]);
  expect((await read()).geometry).toBe(line({ 2: 5, 98: 7 }));
  expect((await save(a, [update({ geometry: line({ 98: 9 }) })])).body.conflicts).toMatchObject([
    { kind: 'geometry', base: line({}), theirs: line({ 2: 5, 98: 7 }), mine: line({ 98: 9 }), author: b.username },
  ]);
});

test('updating a deleted feature says so and brings it back whole', async () => {
  const { a, b, save, read } = await setUp();
  await save(a, [remove]);
  const edits = [update({ properties: { height: 9 } })];
  const conflicts = [{ kind: 'deleted', mine: { properties: { height: 9 } }, commit: 2, author: a.username }];
  expect(await save(b, edits, { onConflict: 'reject' })).toMatchObject({ status: 409, body: { conflicts } });
  expect((await save(b, [remove], { onConflict: 'reject' })).status).toBe(201);
  const replies = await Promise.all([save(b, edits), save(a, edits)]);
  expect(replies.flatMap(({ body }) => body.conflicts)).toMatchObject(conflicts);
  expect(await read()).toMatchObject({ geometry: SQUARE, properties: { name: 'old', height: 9 } });
});

test('deleting a feature that someone has changed is a conflict', async () => {
  const { a, b, save } = await setUp();
  await save(a, [update({ properties: { name: 'theirs' } })]);
  expect((await save(b, [remove])).body.conflicts).toMatchObject([{ field: 'name', theirs: 'theirs', mine: null }]);
});

test('a commit inside another transaction takes explicit bases, and a refusal leaves that transaction usable', async () => {
  const { server, id, a, b, save } = await setUp();
  const { db, limits } = server.services;
  await save(a, [update({ properties: { name: 'theirs' } })]);
  const changes = [
    { op: 'insert', layer: 'parcels', id: 'new-x', geometry: null, properties: {} },
    { op: 'update', layer: 'parcels', id: 1, properties: { name: 'mine' }, base: { properties: { name: 'old' } } },
  ];
  const access = { project: id, username: b.username, role: 'editor' };
  const { reply, keys } = await inTransaction(db, async (tx) => {
    await expect(commit(tx, access, { changes, onConflict: 'reject' }, { limits })).rejects.toThrow(a.username);
    return commit(tx, access, { changes }, { limits });
  });
  expect(reply).toMatchObject({ commit: 3, conflicts: [{ edit: 1, commit: 2 }] });
  expect([...keys]).toEqual([['parcels/new-x', reply.results[0].id]]);
});

test('of many who save at once, each gets a key and a number, and each overwrite is reported', async () => {
  const { server, id, a, b, save, read } = await setUp();
  const heard = [];
  const { head, stop } = await server.services.feed.follow(id, (commit) => heard.push(commit));
  const saves = Array.from({ length: 25 }, (_, n) => {
    const both = [1, 2].map((key) => update({ properties: { height: 100 + n } }, key));
    return save(n % 2 ? a : b, [
      { op: 'insert', layer: 'parcels', properties: { height: n } },
      ...(n % 3 ? both : both.reverse()),
    ]);
  });
  const replies = (await Promise.all(saves)).map(({ body }) => body);
  for (const [n, { results }] of replies.entries()) expect((await read(results[0].id)).properties.height).toBe(n);
  for (const { commit, conflicts } of replies) {
    expect(conflicts.map((conflict) => conflict.commit)).toEqual(commit === 2 ? [] : [commit - 1, commit - 1]);
  }
  await server.services.feed.flush(id);
  stop();
  expect([head, ...heard.map(({ commit }) => commit)]).toEqual(Array.from({ length: 26 }, (_, n) => n + 1));
  expect(heard[0].layers).toMatchObject([
    { layer: 'parcels', counts: { insert: 1, update: 2 }, deleted: [], box: [0, 0, 10, 10] },
  ]);
});

test.each([1, 150])('a large batch finds its conflicts after %i other changes', async (count) => {
  const { commit } = await createTestProject();
  const renames = (length, name) => Array.from({ length }, (_, at) => update({ properties: { name } }, at + 1));
  await commit(Array(150).fill({ op: 'insert', layer: 'parcels' }));
  await commit(renames(count, 'theirs'));
  expect((await commit(renames(120, 'mine'))).conflicts).toHaveLength(Math.min(count, 120));
});
