import { expect, it } from 'vitest';
import { createTestProject } from '../testing/test-project.ts';

it('counts the values of a field in order, and gives the spread of a number', async () => {
  const { owner, path, commit } = await createTestProject();
  const names = ['b', 'A', null, 'b'];
  await commit(
    Array.from({ length: 200 }, (_, at) => ({
      op: 'insert',
      layer: 'parcels',
      properties: { name: names[at % 4], height: at + 0.5 },
    })),
  );
  const read = (field) => owner.get(`${path}/layers/parcels/fields/${field}/values`);
  const values = [
    { value: 'A', count: 50 },
    { value: 'b', count: 100 },
    { value: null, count: 50 },
  ];
  expect(await read('name')).toEqual({ values, more: false, quantiles: null });
  const { more, quantiles } = await read('height');
  expect([more, quantiles[0], quantiles[50], quantiles[100]]).toEqual([true, 0.5, 99.5, 199.5]);
});
