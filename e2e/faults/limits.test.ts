import { once } from 'node:events';
import { request } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { sendFile, zipOf } from '../../apps/server/src/testing/files.ts';
import { TestSocket } from '../../apps/server/src/testing/socket.ts';
import { PARCELS } from '../../apps/server/src/testing/test-project.ts';
import { createProjectOn, ownSite } from '../support/site.ts';

const MEGABYTE = 1024 * 1024;

it('a server with a small heap refuses whatever is past a limit, and goes on', async () => {
  const site = await ownSite(undefined, undefined, { NODE_OPTIONS: '--max-old-space-size=320' });
  onTestFinished(() => site.stop());
  const project = await createProjectOn(site, [{ ...PARCELS, geometryType: 'LINESTRING' }]);
  const { owner, path, commit } = project;
  // The zip's directory says that each of its two files unpacks to 3 GB.
  const zip = await zipOf({ 'a.csv': 'a', 'b.csv': 'b' });
  for (const at of [zip.indexOf('PK\x01\x02'), zip.lastIndexOf('PK\x01\x02')]) zip.writeUInt32LE(3e9, at + 24);
  const status = async (body) => (await owner.send('POST', `${path}/commits`, body)).status;
  const insert = (geometry) => `{"edits":[{"op":"insert","layer":"parcels","geometry":${geometry}}]}`;
  /** The answer must come before the body does. */
  const announce = async (address, bytes, type) => {
    const headers = { authorization: `Bearer ${owner.token}`, 'content-type': type, 'content-length': bytes };
    const sending = request(`${owner.url}${path}/${address}`, { method: 'POST', headers }).on('error', () => {});
    sending.write('{');
    const [{ statusCode }] = await once(sending, 'response');
    sending.destroy();
    return statusCode;
  };
  expect({
    edits: await status({ edits: Array(100_001).fill({ op: 'delete', layer: 'parcels', id: 1 }) }),
    millionsOfEdits: await status(`{"edits":[${'{},'.repeat(20_000_000)}{}]}`),
    millionsOfObjects: await status(insert(`[${`[${'{},'.repeat(500_000)}{}],`.repeat(20)}[]]`)),
    commitBytes: await announce('commits', 128 * MEGABYTE + 1, 'application/json'),
    fileBytes: await announce('imports?filename=big.csv', 1024 * MEGABYTE + 1, 'application/octet-stream'),
    unzippedBytes: (await sendFile(project, 'a.zip', zip)).status,
    wktVertices: await status(insert(`"LINESTRING (${'1 2,'.repeat(1_000_000)}3 4)"`)),
    geoJsonVertices: await status(insert(`{"type":"LineString","coordinates":[${'[1,2],'.repeat(1_000_000)}[3,4]]}`)),
    millionsOfVertices: await status(
      insert(`{"type":"LineString","coordinates":[${'[1,2],'.repeat(15_000_000)}[3,4]]}`),
    ),
    operation: (
      await owner.send('POST', '/api/geometry/isValid', { geometry: `LINESTRING (${'1 2,'.repeat(8_000_000)}3 4)` })
    ).status,
    nesting: await status(insert(`${'['.repeat(1_000_000)}${']'.repeat(1_000_000)}`)),
  }).toEqual({
    edits: 413,
    millionsOfEdits: 413,
    millionsOfObjects: 413,
    commitBytes: 413,
    fileBytes: 413,
    unzippedBytes: 413,
    wktVertices: 413,
    geoJsonVertices: 413,
    millionsOfVertices: 413,
    operation: 413,
    nesting: 400,
  });

  const long = await TestSocket.open(owner, path);
  const fast = await TestSocket.open(owner, path);
  long.raw.send(Buffer.alloc(64 * MEGABYTE + 1));
  for (let count = 0; count < 20_000; count++) fast.send({ type: 'ping' });
  expect([await long.closed, await fast.closed]).toEqual([1009, 4429]);
  expect((await commit([{ op: 'insert', layer: 'parcels' }])).commit).toBe(1);
});
