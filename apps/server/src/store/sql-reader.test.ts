import { scanLayer } from '@metes/rules/checks/scan-layer';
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

test("the editor's checks run on it, without an editor", async () => {
  const found = [];
  await reading([SQUARE, 'POLYGON ((8 0, 20 0, 20 10, 8 10, 8 0))', FAR], (reader, layer) => {
    const rules = { layer, kinds: new Set(['overlap']), geographic: false };
    return scanLayer(
      reader,
      rules,
      async () => {},
      (findings) => found.push(...findings),
    );
  });
  expect(found).toMatchObject([{ kind: 'overlap', ids: [1, 2] }]);
});
