import { expect, test } from 'vitest';
import { createTestTables } from '../../testing/test-tables.ts';

const LOTS = `create table @lots (id serial primary key, code text unique, geom geometry(Polygon, 25832));
  insert into @lots (code, geom) values ('A', ST_MakeEnvelope(0, 0, 30, 10, 25832)),
    ('B', ST_MakeEnvelope(30, 0, 50, 10, 25832)), ('C', ST_MakeEnvelope(50, 0, 60, 10, 25832))`;
const merge = (...ids) => ({ op: 'tool', tool: 'merge', layer: 'lots', ids });

async function withDeeds(deeds, isLayer = false) {
  const tables = await createTestTables(`${LOTS}; ${deeds}`);
  await tables.attach('lots');
  if (isLayer) await tables.attach('deeds');
  const revert = async ({ commit }) => tables.owner.post(`${tables.path}/commits/${commit}/revert`, {});
  const rows = async () => (await tables.run('select d::text from @deeds d order by 1')).map(({ d }) => d);
  return { ...tables, revert, rows };
}

const deeds = (
  action,
) => `create table @deeds (id serial primary key, lot integer references @lots on delete ${action});
  insert into @deeds (lot) values (1), (2), (3)`;

test.each(
  ['cascade', 'set null', 'restrict', 'no action'].flatMap((action) =>
    [true, false].map((isLayer) => [action, isLayer]),
  ),
)('deeds follow a merge and its reverts: on delete %s, as a layer %s', async (action, isLayer) => {
  const { commit, revert, rows } = await withDeeds(deeds(action), isLayer);
  const merged = await commit([merge(1, 2)]);
  expect(await rows()).toEqual(['(1,1)', '(2,1)', '(3,3)']);
  const reverted = await revert(merged);
  expect(await rows()).toEqual(['(1,1)', '(2,2)', '(3,3)']);
  await revert(reverted);
  expect(await rows()).toEqual(['(1,1)', '(2,1)', '(3,3)']);
});

test('deeds follow two merges in one batch, also those that the batch adds or changes', async () => {
  const { commit, rows } = await withDeeds(`${deeds('cascade')}; alter table @deeds add note text`, true);
  await commit([
    { op: 'insert', layer: 'deeds', properties: { lot: 3 } },
    { op: 'update', layer: 'deeds', id: 2, properties: { note: 'x' } },
    merge(2, 3),
    merge(1, 2),
  ]);
  expect(await rows()).toEqual(['(1,1,)', '(2,1,x)', '(3,1,)', '(4,1,)']);
});

test.each([
  [
    'a link table in which both lots have one owner',
    `(lot integer references @lots on delete cascade, owner text, primary key (lot, owner));
      insert into @deeds values (1, 'Mill'), (2, 'Mill'), (2, 'Weir')`,
    ['(1,Mill)', '(1,Weir)'],
  ],
  [
    'a table without a key',
    `(lot integer references @lots on delete cascade, note text); insert into @deeds values (1, 'x'), (2, 'x')`,
    ['(1,x)', '(1,x)'],
  ],
  [
    'a reference to another column',
    `(id integer primary key, lot text references @lots (code) on delete cascade); insert into @deeds values (7, 'B')`,
    ['(7,A)'],
  ],
])('%s follows a merge, and comes back as it was', async (_, definition, expected) => {
  const { commit, revert, rows } = await withDeeds(`create table @deeds ${definition}`);
  const before = await rows();
  const merged = await commit([merge(1, 2)]);
  expect(await rows()).toEqual(expected);
  await revert(merged);
  expect(await rows()).toEqual(before);
});

test.each([true, false])('a merge that would cost a deed is refused, as a layer %s', async (isLayer) => {
  const { save, rows } = await withDeeds(`${deeds('cascade')}; alter table @deeds add unique (lot)`, isLayer);
  expect(await save([merge(1, 2)])).toMatchObject({ status: 422, errors: [{ edit: 0 }] });
  expect(await rows()).toHaveLength(3);
});

test('a split leaves the deeds with the lot that keeps its key', async () => {
  const { commit, rows } = await withDeeds(deeds('cascade'), true);
  await commit([
    { op: 'tool', tool: 'splitFeatures', layer: 'lots', ids: [1], args: { blade: 'LINESTRING (5 -1, 5 11)' } },
  ]);
  expect(await rows()).toEqual(['(1,1)', '(2,2)', '(3,3)']);
});
