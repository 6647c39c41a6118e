import { expect, test } from 'vitest';
import { createTestTables } from '../testing/test-tables.ts';

test('a key that another program has used, or that the history has, is not given out', async () => {
  const { attach, run, commit } = await createTestTables('create table @lots (id serial primary key)');
  await attach('lots');
  await run('insert into @lots values (1), (2), (4); delete from @lots where id = 1');
  const { results } = await commit(Array(2).fill({ op: 'insert', layer: 'lots' }));
  expect(results.map(({ id }) => id)).toEqual([3, 5]);
});
