import { setImmediate } from 'node:timers/promises';
import { afterAll, expect, test, vi } from 'vitest';
import { exported, postFile, sendFile, zipOf } from '../testing/files.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { startTestServer } from '../testing/test-server.ts';

const server = await startTestServer({ limits: { maxImportBytes: 1000, maxUnzippedBytes: 5000, maxTransfers: 1 } });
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
  const { lanes } = server.services.transfers;
  const use = vi.spyOn(lanes, 'use');
  const { exporting } = await lanes.use(new AbortController().signal, async () => {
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
