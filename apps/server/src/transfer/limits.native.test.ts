import { setImmediate } from 'node:timers/promises';
import { afterAll, expect, test, vi } from 'vitest';
import { exported, postFile, sendFile, zipOf } from '../testing/files.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { startTestServer } from '../testing/test-server.ts';

const server = await startTestServer({
  limits: { maxImportBytes: 1000, maxUnzippedBytes: 5000, maxTransfers: 1, maxPageBytes: 5000 },
});
afterAll(() => server.close());
const project = await createTestProject(undefined, server);

test('a file over the limit is refused, whether or not its length is announced, and so is a zip that unpacks to too much', async () => {
  const csv = `lon,lat\n${'1,2\n'.repeat(2000)}`;
  expect((await sendFile(project, 'a.csv', csv)).body).toMatchObject({
    status: 413,
    detail: expect.stringContaining('1000 bytes'),
  });
  expect((await postFile(project, 'imports', {}, { body: new Blob([csv]).stream(), duplex: 'half' })).status).toBe(413);
  expect((await sendFile(project, 'a.zip', await zipOf({ 'a.csv': csv }))).body).toMatchObject({
    status: 413,
    detail: expect.stringContaining('5000 bytes'),
  });
});

test('an export waits its turn, and shows the layer as it was when asked', async () => {
  const names = Array.from({ length: 30 }, (_, at) => `n${at}`);
  await project.commit(
    names.map((name) => ({ op: 'insert', layer: 'parcels', geometry: SQUARE, properties: { name } })),
  );
  const { workers } = server.services.transfers;
  const use = vi.spyOn(workers, 'use');
  const { exporting } = await workers.use(new AbortController().signal, async () => {
    const exporting = exported(project, 'parcels', { format: 'geojson' });
    while (use.mock.calls.length < 2) await setImmediate();
    await project.commit([
      { op: 'update', layer: 'parcels', id: 25, properties: { name: 'late' } },
      { op: 'delete', layer: 'parcels', id: 3 },
      { op: 'insert', layer: 'parcels', geometry: SQUARE },
    ]);
    return { exporting };
  });
  expect(JSON.parse((await exporting).bytes).features.map(({ properties }) => properties.name)).toEqual(names);
});

test('a page of large geometries ends early, now, in the past and over OGC, and an export has them all', async () => {
  const lines = await createTestProject([{ id: 'lines', geometryType: 'LINESTRING' }], server);
  const geometry = `LINESTRING (${Array.from({ length: 200 }, (_, at) => `${Math.sin(at)} ${Math.cos(at)}`)})`;
  await lines.commit(Array(5).fill({ op: 'insert', layer: 'lines', geometry }));
  await lines.commit([{ op: 'delete', layer: 'lines', id: 2 }]);
  const pagesOf = async (address) => {
    const { features, next, links } = await lines.owner.get(address);
    const link = links?.find(({ rel }) => rel === 'next')?.href.slice(server.url.length);
    const following = next ? `${address.replace(/&cursor.*/, '')}&cursor=${next}` : link;
    return [features.map(({ id }) => id).join(), ...(following ? await pagesOf(following) : [])];
  };
  const features = `${lines.path}/layers/lines/features?limit=100`;
  expect(await pagesOf(features)).toEqual(['1,3', '4,5']);
  expect(await pagesOf(`${features}&version=1`)).toEqual(['1,2', '3,4', '5']);
  expect(await pagesOf(`/ogc/${lines.id}/collections/lines/items`)).toEqual(['1,3', '4,5']);
  expect(JSON.parse((await exported(lines, 'lines', { format: 'geojson' })).bytes).features).toHaveLength(4);
});

test('reading by id, a query and the changes of a commit end early too, also for long texts, and lose nothing', async () => {
  const { owner, path, commit } = await createTestProject(
    [{ id: 'notes', geometryType: null, fields: [{ name: 'text', type: 'text' }] }],
    server,
  );
  await commit(
    [...'abcde'].map((letter) => ({ op: 'insert', layer: 'notes', properties: { text: letter.repeat(3000) } })),
  );
  const pagesOf = async (read, from = undefined) => {
    const { features, changes = features, next, nextOffset = next } = await read(from);
    return [changes.map(({ id }) => id).join(), ...(nextOffset ? await pagesOf(read, nextOffset) : [])];
  };
  const features = `${path}/layers/notes/features`;
  const byId = (version) => (cursor) =>
    owner.post(`${features}/read`, { ids: [5, 99, 4, 5, 'x', 3, 2, 1], version, cursor });
  expect(await pagesOf(byId(undefined))).toEqual(['5,4', '3,2', '1']);
  const sort = [{ field: 'text', descending: true }];
  expect(await pagesOf((offset) => owner.post(`${features}/query`, { sort, offset }))).toEqual(['5,4', '3,2', '1']);
  expect(await pagesOf((cursor = '') => owner.get(`${features}?cursor=${cursor}`))).toEqual(['1,2', '3,4', '5']);
  expect(await pagesOf((cursor = 0) => owner.get(`${path}/commits/1/changes?cursor=${cursor}`))).toEqual([
    '1,2',
    '3,4',
    '5',
  ]);
  await commit([1, 2, 3].map((id) => ({ op: 'delete', layer: 'notes', id })));
  expect((await pagesOf(byId(1))).join()).toBe('5,4,3,2,1');
});

test('only the limits of a commit are told', async () => {
  expect(Object.keys(await project.owner.get('/api/limits'))).toEqual(['maxEdits', 'maxCommitBytes', 'maxVertices']);
});
