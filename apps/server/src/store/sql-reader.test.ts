import { expect, test } from 'vitest';
import { serverAccess } from '../access/roles.ts';
import { inSnapshot } from '../db/transaction.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { SqlReader } from './sql-reader.ts';
import { requireLayer } from './stored-layer.ts';

async function reading(geometries, work) {
  const { server, id, commit } = await createTestProject();
  await commit(geometries.map((geometry) => ({ op: 'insert', layer: 'parcels', geometry })));
  return inSnapshot(server.services.db, async (tx) => {
    const layer = await requireLayer(tx, serverAccess(id), 'parcels');
    return work(new SqlReader(tx, [layer]), layer);
  });
}

const FAR = 'POLYGON ((100 0, 110 0, 110 10, 100 0))';

test('it holds what was asked for by id or by box, and nothing else', async () => {
  const held = await reading([SQUARE, FAR, FAR], async (reader) => {
    await reader.load([
      { layer: 'parcels', box: [9, 9, 12, 12] },
      { layer: 'parcels', ids: [3, 99, 'no key'] },
    ]);
    return [1, 2, 3].map((id) => reader.feature({ layer: 'parcels', id })?.id);
  });
  expect(held).toEqual([1, undefined, 3]);
});
