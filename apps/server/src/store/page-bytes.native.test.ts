import { afterAll, expect, test } from 'vitest';
import { createTestProject } from '../testing/test-project.ts';
import { startTestServer } from '../testing/test-server.ts';

const server = await startTestServer({ limits: { maxPageBytes: 250_000 } });
afterAll(() => server.close());

const fields = [
  { name: 'text', type: 'text' },
  { name: 'data', type: 'json' },
];
const { owner, path, commit } = await createTestProject([{ id: 'notes', geometryType: 'LINESTRING', fields }], server);
const layer = `${path}/layers/notes`;
/** 100 kB that compress to almost nothing. */
const long = (mark) => `${mark}`.padEnd(100_000, 'x');
const IDS = [1, 2, 3, 4, 5, 6, 7, 8];
const each = (make) => commit(IDS.map((id) => ({ op: 'update', layer: 'notes', id, ...make(id) })));

await commit(IDS.map(() => ({ op: 'insert', layer: 'notes' })));
await each((id) => ({ properties: { text: long(id) } }));
await each(() => ({ properties: { text: null }, geometry: `LINESTRING (${'0 0, '.repeat(6200)}1 1)` }));
await each((id) => ({ properties: { data: [long(id)] }, geometry: null }));

async function pageSizes(address, list, cursorName = 'cursor') {
  const sizes = [];
  for (let cursor = ''; cursor !== undefined; ) {
    const page = await owner.get(address + cursor);
    sizes.push(page[list].length);
    cursor = page.next && `&${cursorName}=${page.next}`;
  }
  return sizes;
}

test('pages end by the size of the values, and not of what they compress to', async () => {
  expect(await pageSizes(`${layer}/features?`, 'features')).toEqual([3, 3, 2]);
  expect(await owner.post(`${layer}/features/query`, {})).toMatchObject({ nextOffset: 3 });
  expect(await owner.post(`${layer}/features/read`, { ids: IDS })).toMatchObject({ next: '3' });
});

test.each([2, 3])('version %i counts what the features were then, besides what they are', async (version) => {
  expect(await pageSizes(`${layer}/features?version=${version}`, 'features')).toEqual([2, 2, 2, 2]);
});

test("so do a commit's changes", async () => {
  expect(await pageSizes(`${path}/commits/2/changes?`, 'changes')).toEqual([2, 2, 2, 2]);
});

test("a feature's history goes on where its page ended", async () => {
  expect(await pageSizes(`${layer}/features/1/history?`, 'history', 'before')).toEqual([2, 2]);
});

test("a field's values end early, and say that there are more", async () => {
  const { values, more } = await owner.get(`${layer}/fields/data/values`);
  expect([values.length, more]).toEqual([3, true]);
});

test('a layer takes 1,000 fields, and no more', async () => {
  const most = Array.from({ length: 1000 }, (_, at) => ({ name: `f${at}`, type: 'text' }));
  await owner.post(`${path}/layers`, { id: 'wide', geometryType: null, fields: most });
  const { body } = await owner.send('POST', `${path}/layers/wide/fields`, { name: 'last', type: 'text' });
  expect(body).toMatchObject({ code: 'too_large', detail: 'A layer may have at most 1000 fields.' });
  expect((await owner.get(`${path}/layers/wide/features`)).features).toEqual([]);
});
