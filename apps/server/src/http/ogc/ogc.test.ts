import { request } from 'node:http';
import { expect, test } from 'vitest';
import { Client } from '../../testing/client.ts';
import { createTestProject } from '../../testing/test-project.ts';

const crs = (code) => `http://www.opengis.net/def/crs/EPSG/0/${code}`;
const CRS84 = 'http://www.opengis.net/def/crs/OGC/1.3/CRS84';
const GEOJSON = { 'content-type': 'application/geo+json' };
const PATCH = { 'content-type': 'application/merge-patch+json' };
const near = (...values) => values.map((value) => expect.closeTo(value, 6));
const point = (...coordinates) => ({ type: 'Point', coordinates });

const WELLS = {
  id: 'wells',
  geometryType: 'POINT',
  fields: [
    { name: 'name', type: 'text', length: 9 },
    { name: 'depth', type: 'real', required: true, default: 1 },
    { name: 'more', type: 'json' },
  ],
};

/** Wells 1 to 3 lie on the ninth meridian, a kilometre apart from 50° north on. */
async function setUp(...layers) {
  const project = await createTestProject([WELLS, ...layers]);
  await project.commit(
    [0, 1, 2].map((n) => ({
      op: 'insert',
      layer: 'wells',
      geometry: `POINT (500000 ${5538630.703 + 1000 * n})`,
      properties: { name: `w${n}` },
    })),
  );
  const base = `/ogc/${project.id}`;
  const stored = (id, layer = 'wells') =>
    project.owner.get(`${project.path}/layers/${layer}/features/${id}?geometry=wkt`);
  return { ...project, base, stored, items: `${base}/collections/wells/items` };
}

test('links lead from the landing page to everything, each with its exact type', async () => {
  const { owner, base, server } = await setUp();
  const follow = async (document, rel) => {
    const { href, type } = document.links.find((link) => link.rel.endsWith(rel));
    const { status, headers, body } = await owner.send('GET', href.slice(server.url.length));
    expect([status, headers.get('content-type')], rel).toEqual([200, type]);
    return body;
  };
  const landing = await owner.get(`${base}/?f=json`);
  expect((await follow(landing, 'conformance')).conformsTo).toContain(
    'http://www.opengis.net/spec/ogcapi-features-2/1.0/conf/crs',
  );
  expect((await follow(landing, 'service-desc')).components.parameters.limit.schema).toMatchObject({
    maximum: 10_000,
    default: 1000,
  });
  const [wells] = (await follow(landing, 'data')).collections;
  expect(wells).toMatchObject({ id: 'wells', storageCrs: crs(25832), crs: [CRS84, crs(4326), crs(3857), crs(25832)] });
  expect(wells.extent.spatial.bbox[0].slice(0, 3)).toEqual(near(9, 50, 9));
  expect(await follow(wells, 'self')).toEqual(wells);
  expect((await follow(wells, '/schema')).properties).toMatchObject({
    name: { type: 'string', maxLength: 9, 'x-ogc-propertySeq': 1 },
    depth: { type: 'number', default: 1 },
    geom: { 'x-ogc-role': 'primary-geometry', format: 'geometry-point' },
  });
  expect((await follow(wells, 'describedby')).properties.properties.properties.depth.type).toBe('number');
  expect((await follow(wells, 'items')).numberReturned).toBe(3);

  const first = await owner.get(`${base}/collections/wells/items?limit=2&crs=${crs(25832)}`);
  const second = await follow(first, 'next');
  expect([first, second]).toMatchObject([
    { numberMatched: 3, numberReturned: 2 },
    { numberMatched: 3, features: [{ id: 3, geometry: point(500000, 5540630.703) }] },
  ]);
  expect(second.links.map(({ rel }) => rel)).not.toContain('next');
  expect((await new Client(server.url).send('GET', base)).headers.get('www-authenticate')).toMatch(/^Basic/);
});

test('coordinates and boxes follow the axis order of their CRS', async () => {
  const { owner, base, items, commit } = await setUp(
    { id: 'old', geometryType: 'POINT', crs: 'EPSG:31467' },
    { id: 'isles', geometryType: 'POINT', crs: 'EPSG:4326' },
  );
  const places = { old: ['3500000 5540000'], isles: ['179 0', '-179 0', '0 0'] };
  await commit(
    Object.entries(places).flatMap(([layer, all]) =>
      all.map((xy) => ({ op: 'insert', layer, geometry: `POINT (${xy})` })),
    ),
  );
  const read = async (path) => {
    const { headers, body } = await owner.send('GET', path);
    return [headers.get('content-crs'), body.geometry.coordinates];
  };
  expect(await read(`${items}/1`)).toEqual([`<${CRS84}>`, near(9, 50)]);
  expect(await read(`${items}/1?crs=${crs(4326)}`)).toEqual([`<${crs(4326)}>`, near(50, 9)]);
  expect(await read(`${base}/collections/old/items/1?crs=${crs(31467)}`)).toEqual([
    `<${crs(31467)}>`,
    [5540000, 3500000],
  ]);

  const ids = async (query, path = items) => (await owner.get(`${path}?${query}`)).features.map(({ id }) => id);
  expect(await ids('bbox=8.9,50.005,9.1,50.012')).toEqual([2]);
  expect(await ids('bbox=8.9,50.005,-5,9.1,50.012,5&datetime=2020-01-01T00:00:00Z/..')).toEqual([2]);
  expect(await ids(`bbox=50.005,8.9,50.012,9.1&bbox-crs=${crs(4326)}`)).toEqual([2]);
  expect(await ids(`bbox=499999,5539000,500001,5540000&bbox-crs=${crs(25832)}`)).toEqual([2]);
  expect(await ids('bbox=-180,-90,180,90&limit=99999999')).toEqual([1, 2, 3]);
  expect(await ids('bbox=-180,50.005,180,90')).toEqual([2, 3]);
  expect(await ids('bbox=99,0,100,1')).toEqual([]);
  expect(await ids('bbox=170,-1,-170,1', `${base}/collections/isles/items`)).toEqual([1, 2]);
  for (const query of [
    'bbox=1,2,3',
    'bbox=0,5,1,4',
    'limit=0',
    'limit=x',
    `crs=${crs(1)}`,
    'bbox-crs=x',
    'datetime=soon',
    'cursor=x',
    'cursor=3.x',
    'colour=red',
  ]) {
    expect((await owner.send('GET', `${items}?${query}`)).status, query).toBe(400);
  }
});

test('Allow says what this user may do with this layer', async () => {
  const { owner, path, items, addMember } = await setUp();
  const allowed = async (user) => {
    const replies = [await user.send('OPTIONS', items), await user.send('OPTIONS', `${items}/unknown_id`)];
    return replies
      .map(({ headers }) => headers.get('allow').replace('GET, HEAD, OPTIONS', ''))
      .join('')
      .slice(2);
  };
  expect([
    await allowed(await addMember('viewer')),
    await allowed(await addMember('contributor')),
    await allowed(owner),
  ]).toEqual(['', 'POST', 'POST, PUT, PATCH, DELETE']);
  await owner.patch(`${path}/layers/wells`, { capabilities: { delete: false, updateGeometry: false } });
  expect(await allowed(owner)).toBe('POST, PUT, PATCH');
  const feature = await owner.get(`${items}/1`);
  expect((await owner.send('PUT', `${items}/1`, { ...feature, properties: { name: 'ok' } }, GEOJSON)).status).toBe(204);
  expect((await owner.send('PUT', `${items}/1`, { ...feature, geometry: point(9, 51) }, GEOJSON)).status).toBe(403);
  await owner.patch(`${path}/layers/wells`, { readOnly: true });
  expect(await allowed(owner)).toBe('');
  expect((await owner.send('PATCH', `${items}/1`, {}, PATCH)).status).toBe(403);
});

test("QGIS's writes are commits like any other", async () => {
  const { owner, server, path, items, stored } = await setUp();
  const headers = {
    ...GEOJSON,
    'content-crs': crs(25832),
    authorization: `Basic ${btoa(`${owner.username}:${owner.token}`)}`,
  };
  const feature = {
    type: 'Feature',
    geometry: point(1.5, 2),
    properties: { name: 'new', depth: null, more: { a: 1, b: 2 } },
  };
  const created = await new Promise((resolve) =>
    request(server.url + items, { method: 'POST', headers }, resolve).end(JSON.stringify(feature)),
  );
  created.resume();
  expect([created.statusCode, created.rawHeaders[created.rawHeaders.indexOf('Location') + 1]]).toEqual([
    201,
    `${server.url}${items}/4`,
  ]);
  expect(await stored(4)).toMatchObject({ geometry: 'POINT (1.5 2)', properties: { depth: 1 } });

  const send = async (method, body, more) =>
    (await owner.send(method, `${items}/4`, body, { ...(body && (method === 'PUT' ? GEOJSON : PATCH)), ...more }))
      .status;
  expect(await send('PATCH', { properties: { name: null, more: { a: null, c: 3 } } })).toBe(204);
  expect(await send('PATCH', { geometry: point(3, 4) }, { 'content-crs': `<${crs(25832)}>` })).toBe(204);
  expect(await stored(4)).toMatchObject({ version: 4, geometry: 'POINT (3 4)' });
  expect((await stored(4)).properties).toEqual({ name: null, depth: 1, more: { b: 2, c: 3 } });

  const tag = (await owner.send('GET', `${items}/4`)).headers.get('etag');
  const replacements = ['a', 'b'].map((name) =>
    send('PUT', { type: 'Feature', geometry: null, properties: { name } }, { 'if-match': tag }),
  );
  expect((await Promise.all(replacements)).sort()).toEqual([204, 412]);
  expect(await stored(4)).toMatchObject({ geometry: null, properties: { more: null } });
  expect([
    await send('PATCH', { properties: { name: 'far too long' } }),
    await send('PATCH', { properties: { colour: 'red' } }),
    await send('PATCH', {
      geometry: {
        type: 'LineString',
        coordinates: [
          [9, 50],
          [9, 51],
        ],
      },
    }),
    await send('PATCH', { geometry: 'POINT (1 2)' }),
    await send('PUT', { type: 'FeatureCollection' }),
    await send('DELETE', undefined, { 'if-match': tag }),
    await send('DELETE'),
    await send('PATCH', { properties: { name: 'gone' } }),
  ]).toEqual([422, 422, 422, 400, 400, 412, 204, 404]);
  expect((await owner.get(`${path}/commits?after=1`)).commits.map(({ author }) => author)).toEqual(
    Array(5).fill(owner.username),
  );
});

test('what a client did not change keeps its exact coordinates, its arcs and its measures', async () => {
  const { owner, base, commit, stored } = await setUp({
    id: 'roads',
    geometryType: 'COMPOUNDCURVE ZM',
    fields: [{ name: 'toll', type: 'real' }],
  });
  const arc = 'COMPOUNDCURVE ZM (CIRCULARSTRING ZM (500000 5500000 1 2, 500010 5500010 3 4, 500020 5500000 5 6))';
  const line = 'COMPOUNDCURVE ZM ((500000.123456789 5500000.1 1 2, 500100.7 5500000.3 3 4))';
  await commit(
    [arc, line].map((geometry) => ({
      op: 'insert',
      layer: 'roads',
      geometry,
      properties: { toll: '0.12345678901234567890123' },
    })),
  );
  const items = `${base}/collections/roads/items`;
  const before = await stored(1, 'roads');
  await owner.put(`${items}/1`, {
    ...(await owner.get(`${items}/1`)),
    properties: { toll: Number(before.properties.toll) },
  });
  expect(await stored(1, 'roads')).toEqual(before);

  const { geometry } = await owner.get(`${items}/2`);
  const extended = (end) => ({
    geometry: { ...geometry, coordinates: [...geometry.coordinates.map((xyz) => xyz.slice(0, end.length)), end] },
  });
  expect((await owner.send('PATCH', `${items}/2`, extended([9, 50]), PATCH)).status).toBe(422);
  await owner.patch(`${items}/2`, extended([9, 50, 7]));
  expect((await stored(2, 'roads')).geometry).toMatch(
    /\(\(500000.123456789 5500000.1 1 2, 500100.7 5500000.3 3 4, \S+ 5538630.7\d+ 7 0\)\)/,
  );
});
