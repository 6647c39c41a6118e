import { expect, test } from 'vitest';
import { createTestTables } from '../testing/test-tables.ts';

async function lots() {
  const tables = await createTestTables(`
    create table @lots (id serial primary key, code text unique deferrable, floors integer check (floors > 0),
      beside integer references @lots, seen date default current_date, made timestamptz not null default now());
    insert into @lots (code) values ('A'), ('B'), ('C'), ('D')`);
  await tables.attach('lots');
  return tables;
}

const insert = (properties) => ({ op: 'insert', layer: 'lots', properties });
const update = (id, properties) => ({ op: 'update', layer: 'lots', id, properties });

test.each([
  ['code', [insert({ code: 'A' }), insert({ code: 'X' }), insert({ code: 'B' }), insert({ code: 'X' })], [0, 2, 3]],
  ['code', [update(1, { code: 'B' }), update(2, { code: 'A' }), update(3, { code: 'D' })], [2]],
  ['floors', [insert({ floors: 0 }), insert({ floors: 1 }), update(1, { floors: -1 })], [0, 2]],
  ['beside', [insert({ beside: 77 }), insert({ beside: 1 }), insert({ beside: 88 })], [0, 2]],
])('a failed save lists every edit that is at fault in "%s"', async (field, edits, faulty) => {
  const { errors } = await (await lots()).save(edits);
  expect(errors).toMatchObject(faulty.map((edit) => ({ edit, field })));
});

test('it lists no more than 100', async () => {
  const { errors } = await (await lots()).save(Array.from({ length: 300 }, () => insert({ code: 'A' })));
  expect(errors).toHaveLength(100);
});

test('a null that is named stays null, unless its column takes none', async () => {
  const { commit, run } = await lots();
  await commit([insert({ seen: null, made: null }), insert({})]);
  const rows = await run('select seen is null as seen, made is null as made from @lots where id > 4 order by id');
  expect(rows).toEqual([
    { seen: true, made: false },
    { seen: false, made: false },
  ]);
});
