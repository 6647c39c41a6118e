import { expect, test } from 'vitest';
import { createTestTables } from '../testing/test-tables.ts';

async function importCsv({ owner, path }, layer, text, query = '') {
  const url = `${path}/imports?filename=a.csv&layer=${layer}${query}`;
  const { status, body } = await owner.send('POST', url, text, { 'content-type': 'application/octet-stream' });
  expect(status, body.detail).toBe(201);
}

test('an imported layer is watched from the start', async () => {
  const tables = await createTestTables('');
  const { owner, path, run, features } = tables;
  await importCsv(tables, 'wells', 'name,longitude,latitude\na,9,50\n');
  await run(`update project_${tables.id.replace('-', '_')}.wells set name = 'b'`);
  expect(await features('wells')).toMatchObject([{ version: 2, properties: { name: 'b' } }]);
  expect(await features('wells', 'version=1')).toMatchObject([{ properties: { name: 'a' } }]);
  expect((await owner.get(path)).head).toBe(2);
});

test('a file and OGC API add to a table with a text key, and a view of it is served read-only', async () => {
  const tables =
    await createTestTables(`create table @signs (code text primary key, tags text[] default '{a}', geom geography(Point));
    create view @codes as select code from @signs`);
  const { id, owner, server, attach, features } = tables;
  for (const table of ['signs', 'codes']) await attach(table);
  await importCsv(tables, 'signs', 'code,longitude,latitude\nA,9,50\n', '&mode=append');
  const collections = `/ogc/${id}/collections`;
  const feature = { ...(await owner.get(`${collections}/signs/items/A`)), id: 'a/b ü', properties: { tags: '{z}' } };
  const item = (await owner.send('POST', `${collections}/signs/items`, feature)).headers
    .get('location')
    .slice(server.url.length);
  await owner.put(item, { ...feature, geometry: { type: 'Point', coordinates: [8, 51] } });
  expect(await features('signs')).toMatchObject([
    { id: 'A', version: 1, geometry: 'POINT (9 50)' },
    { id: 'a/b ü', version: 3, geometry: 'POINT (8 51)', properties: { tags: '{a}' } },
  ]);
  expect((await owner.get(`${collections}/codes/items?bbox=0,0,1,1`)).numberMatched).toBe(2);
  expect((await owner.send('DELETE', `${collections}/codes/items/1`)).body.code).toBe('read_only');
});
