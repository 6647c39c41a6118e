import { expect, test } from 'vitest';
import { Client } from '../../testing/client.ts';
import { createTestProject } from '../../testing/test-project.ts';
import { sharedServer } from '../../testing/test-server.ts';

test('health and the API description need no sign-in', async () => {
  const anyone = new Client((await sharedServer()).url);
  expect(await anyone.get('/api/health')).toEqual({ status: 'ok' });
  const { openapi, paths } = await anyone.get('/api/openapi.json');
  expect(openapi).toBe('3.1.0');
  const { requestBody } = paths['/api/projects/{project}/layers'].post;
  const { anyOf } = requestBody.content['application/json'].schema;
  expect(anyOf.map(({ required }) => required.toSorted())).toEqual([
    ['geometryType', 'id'],
    ['id', 'table'],
  ]);
});

test.each([
  ['{"id": ', 400, 'invalid_json'],
  [`${'['.repeat(65)}${']'.repeat(65)}`, 400, 'invalid_json'],
  ['{"id": "No Slug", "geometryType": null}', 400, 'invalid_request'],
  [JSON.stringify({ id: 'x'.repeat(1_100_000) }), 413, 'too_large'],
])('bad body %# gives a problem document', async (body, status, code) => {
  const { owner, path } = await createTestProject([]);
  const reply = await owner.send('POST', `${path}/layers`, body);
  expect(reply).toMatchObject({ status, body: { status, code, detail: expect.any(String) } });
  expect(reply.headers.get('content-type')).toContain('application/problem+json');
});

test('a byte-order mark before the JSON is ignored', async () => {
  const { owner, path } = await createTestProject([]);
  const layer = await owner.post(`${path}/layers`, '\uFEFF{"id": "wells", "geometryType": "point z"}');
  expect(layer).toMatchObject({ geometryType: 'POINT Z', crs: 'EPSG:25832', featureCount: 0, extent: null });
});

test('a refusal has its real status, also for a page that asks for a quiet one, and the metrics count it', async () => {
  const { owner, path, server } = await createTestProject([]);
  const reply = await owner.send('GET', `${path}/layers/none/fields/a/values`, undefined, { 'metes-quiet': '1' });
  expect(reply).toMatchObject({ status: 404, body: { status: 404, code: 'not_found' } });
  expect(reply.headers.get('content-type')).toContain('application/problem+json');

  expect(await server.admin.get('/metrics')).toContain('/fields/:field/values",status="404"');
});
