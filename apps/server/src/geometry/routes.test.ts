import { readFileSync } from 'node:fs';
import { geometryArgumentSchemas } from '@metes/api/geometry';
import { conforms } from '@metes/geometry/testing/conforms';
import { expect, it } from 'vitest';
import { Client } from '../testing/client.ts';
import { sharedServer } from '../testing/test-server.ts';

const SQUARE = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';

async function send(op, body) {
  return (await sharedServer()).admin.send('POST', `/api/geometry/${op}`, body);
}

it('serves the first and last conformance case of every operation', async () => {
  for (const op of Object.keys(geometryArgumentSchemas)) {
    const file = new URL(`../../../../packages/geometry/conformance/${op}.jsonl`, import.meta.url);
    const lines = readFileSync(file, 'utf8').trim().split('\n');
    for (const { id, args, expect: expected, compare, tolerance } of [lines[0], lines.at(-1)].map((line) =>
      JSON.parse(line),
    )) {
      expect(conforms((await send(op, args)).body, expected, compare, tolerance), id).toBe(true);
    }
  }
});

it('answers a refusal with 200 and a sentence', async () => {
  expect(await send('deleteRing', { geometry: SQUARE, point: [5, 5] })).toMatchObject({
    status: 200,
    body: { refused: true, code: 'no_hole', reason: 'Click inside a hole of a polygon.' },
  });
});

it('declines an inserted vertex that makes a polygon invalid, but not a moved one', async () => {
  expect((await send('insertVertex', { geometry: SQUARE, before: 1, point: [5, 20] })).body.code).toBe(
    'invalid_result',
  );
  expect((await send('moveVertex', { geometry: SQUARE, vertex: 1, to: [5, 20] })).body).toEqual({
    geometry: 'POLYGON ((0 0, 5 20, 10 10, 0 10, 0 0))',
  });
});

it('takes GeoJSON too', async () => {
  const reply = await send('translate', { geometry: { type: 'Point', coordinates: [1, 2, 3] }, dx: 1, dy: 1 });
  expect(reply.body).toEqual({ geometry: 'POINT Z (2 3 3)' });
});

it.each(
  [
    ['reshape', { geometry: SQUARE, line: 'LINESTRING (0 0, 1' }, 400, 'malformed_geometry', /^line: /],
    ['merge', { geometries: [SQUARE, 'POINT (NaN 0)'] }, 400, 'non_finite_coordinate', /^geometries\.1: /],
    ['isValid', { geometry: 'POINT (1e300 0)' }, 400, 'coordinate_out_of_range', /^geometry: /],
    ['translate', { geometry: SQUARE, dx: '1', dy: 0 }, 400, 'invalid_request', /^dx: /],
    ['fillRing', { geometry: SQUARE }, 400, 'invalid_request', /either ring or point/],
    ['isValid', { geometry: `LINESTRING (${'0 0,'.repeat(1_000_000)}1 1)` }, 413, 'too_large', /1000000/],
    ['constructor', {}, 404, 'unknown_operation', /splitFeatures/],
  ].map(([op, body, status, code, detail]) => ({ op, body, status, code, detail })),
)('answers a bad $op with $code', async ({ op, body, status, code, detail }) => {
  expect(await send(op, body)).toMatchObject({ status, body: { code, detail: expect.stringMatching(detail) } });
});

it('needs a sign-in', async () => {
  const stranger = new Client((await sharedServer()).url);
  expect((await stranger.send('POST', '/api/geometry/isValid', { geometry: SQUARE })).status).toBe(401);
});

it('describes the arguments of each operation', async () => {
  const { paths } = await (await sharedServer()).admin.get('/api/openapi.json');
  expect(paths['/api/geometry/rotate'].post.requestBody.content['application/json'].schema.required).toEqual([
    'geometry',
    'angle',
  ]);
});
