import { expect, test } from 'vitest';
import { box, EAST, LOTS, readLots, WEST } from '../testing/ground.ts';
import { createTestProject } from '../testing/test-project.ts';

const tool = (name, ids, args, more) => ({ op: 'tool', layer: 'lots', tool: name, ids, args, baseVersion: 1, ...more });
const cut = (blade, id = 1) => tool('splitFeatures', [id], { blade: `LINESTRING (${blade})` });

/** West, East and one beyond are the features 1 to 3 of commit 1, each worth 1000. */
async function setUp() {
  const project = await createTestProject([LOTS]);
  const { owner, path, commit } = project;
  const properties = { owner: 'Ana', value: 1000 };
  await commit(
    [WEST, EAST, box(20, -10, 40, 10)].map((geometry) => ({ op: 'insert', layer: 'lots', geometry, properties })),
  );
  return {
    ...project,
    rebase: async (...edits) => (await owner.send('POST', `${path}/commits`, { edits, onConflict: 'rebase' })).body,
    lots: async () => (await readLots(owner, path)).map((lot) => `${lot.area} ${lot.value} ${lot.owner}`).sort(),
  };
}

const lots = (...areas) => areas.map((area) => `${area} ${area * 2.5} Ana`).sort();

test.each([
  ['crossing splits', cut('-8 -11, -8 11'), cut('-21 4, 0 4'), lots(168, 112, 72, 48, 400, 400)],
  ['the same split', cut('-8 -11, -8 11'), cut('-8 -11, -8 11'), lots(240, 160, 400, 400)],
  ['strips off opposite sides', cut('-16 -11, -16 11'), cut('-4 -11, -4 11'), lots(80, 240, 80, 400, 400)],
  ['merges that share a parcel', tool('merge', [1, 2]), tool('merge', [2, 3]), lots(1200)],
  ['the same merge', tool('merge', [1, 2]), tool('merge', [1, 2]), lots(800, 400)],
  ['a merge, and a split of one of its parcels', cut('-8 -11, -8 11'), tool('merge', [1, 2]), lots(800, 400)],
  ['a split of what was merged away', tool('merge', [1, 2]), cut('8 -11, 8 11', 2), lots(560, 240, 400)],
  [
    'a move of what was split',
    cut('-8 -11, -8 11'),
    tool('translate', [1], { dx: -50, dy: 0 }),
    lots(240, 160, 400, 400),
  ],
  [
    'a ring in what is now a piece',
    cut('-8 -11, -8 11'),
    tool('addRing', [1], { ring: 'LINESTRING (-6 0, -2 0, -2 2, -6 2, -6 0)' }),
    ['152 400 Ana', ...lots(240, 400, 400)].sort(),
  ],
  [
    'a new owner, and a split',
    { op: 'update', layer: 'lots', id: 1, properties: { owner: 'Ben' } },
    cut('-8 -11, -8 11'),
    ['160 400 Ben', '240 600 Ben', ...lots(400, 400)],
  ],
])('%s', async (_, theirs, mine, expected) => {
  const { commit, rebase, lots } = await setUp();
  await commit([theirs]);
  expect(await rebase(mine)).toMatchObject({ conflicts: [] });
  expect(await lots()).toEqual(expected);
});

test('a vertex is found by its place, in whichever piece has it now', async () => {
  const { owner, path, commit, rebase } = await setUp();
  await commit([cut('-4 -11, -4 11')]);
  await rebase(tool('moveVertex', [1], { vertex: 2, to: [0, 16] }, { topological: true }));
  expect((await readLots(owner, path)).map(({ area }) => area)).toEqual([320, 460, 400, 92]);
});

test('a later tool of the batch works on what the earlier ones now give', async () => {
  const { commit, rebase, lots: read } = await setUp();
  await commit([cut('-21 0, 0 0')]);
  await rebase(cut('-4 -11, -4 11'), cut('-12 -11, -12 11'));
  expect(await read()).toEqual(lots(40, 40, 80, 80, 80, 80, 400, 400));
});

test('a tool whose feature is gone is a conflict, and one that was wrong anyway is refused as such', async () => {
  const { commit, rebase, lots: read } = await setUp();
  await commit([{ op: 'delete', layer: 'lots', id: 1 }]);
  expect(await rebase(cut('-8 -11, -8 11'))).toMatchObject({ status: 409, code: 'conflict' });
  expect(await rebase(cut('100 0, 101 0', 2))).toMatchObject({ status: 422, code: 'nothing_cut' });
  expect(await read()).toEqual(lots(400, 400));
});

test('rival splits at the same moment all stand, and each piece knows its parent', async () => {
  const { owner, path, rebase, lots: read } = await setUp();
  const replies = await Promise.all([-16, -12, -8, -4].map((x) => rebase(cut(`${x} -11, ${x} 11`))));
  expect(replies.map(({ commit }) => commit).sort()).toEqual([2, 3, 4, 5]);
  expect(await read()).toEqual(lots(80, 80, 80, 80, 80, 400, 400));
  for (const id of [4, 5, 6, 7])
    expect((await owner.get(`${path}/layers/lots/features/${id}/lineage`)).parents).toHaveLength(1);
});

test('other edits overwrite', async () => {
  const { commit, rebase } = await setUp();
  const hand = (owner) => ({ op: 'update', layer: 'lots', id: 1, baseVersion: 1, properties: { owner } });
  await commit([hand('Ben')]);
  expect(await rebase(hand('Cem'))).toMatchObject({ commit: 3, conflicts: [{ theirs: 'Ben', mine: 'Cem' }] });
});
