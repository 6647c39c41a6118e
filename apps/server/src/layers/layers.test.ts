import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';

const insert = (layer, geometry, properties = {}) => ({ op: 'insert', layer, geometry, properties });

test.each([
  ['POINT ZM', 'POINT ZM (0.1 0.30000000000000004 -3 5e-324)'],
  ['LINESTRING M', 'LINESTRING M (567123.4560000001 5718000.000000001 1, 2 3 4)'],
  ['CURVEPOLYGON Z', 'CURVEPOLYGON Z (COMPOUNDCURVE Z (CIRCULARSTRING Z (0 0 1, 5 5 2, 10 0 3), (10 0 3, 0 0 1)))'],
  ['GEOMETRY', 'GEOMETRYCOLLECTION (POINT (1 2), CIRCULARSTRING (0 0, 1 1, 2 0))'],
  ['MULTIPOLYGON', 'MULTIPOLYGON EMPTY'],
])('a %s comes back to the bit', async (geometryType, wkt) => {
  const { owner, path, commit } = await createTestProject([{ id: 'shapes', geometryType }]);
  await commit([insert('shapes', wkt)]);
  const { features } = await owner.get(`${path}/layers/shapes/features?geometry=wkt`);
  const numbers = (text) =>
    text.match(/-?[\d.]+(e-?\d+)?|[A-Z]+|[()]/g).map((token) => (/\d/.test(token) ? Number(token) : token));
  expect(numbers(features[0].geometry)).toEqual(numbers(wkt));
  const inBox = await owner.get(`${path}/layers/shapes/features?bbox=0,0,6,6`);
  expect(inBox.features).toHaveLength(wkt.endsWith('EMPTY') ? 0 : 1);
});

test('every field type is an ordinary typed column, and loses no digit', async () => {
  const types = ['text', 'integer', 'real', 'boolean', 'date', 'datetime', 'json'];
  const { server, owner, path } = await createTestProject([
    { ...PARCELS, fields: types.map((type) => ({ name: type, type })) },
  ]);
  const given = String.raw`{"text": "NULL \"{a,b}\" \\ 中山區", "integer": 9223372036854775807, "real": 0.12345678901234567890123,
    "boolean": false, "date": "2024-02-29", "datetime": "2024-06-01T12:00:00.123456+02:00", "json": {"a": [1, null]}}`;
  await owner.post(
    `${path}/commits`,
    `{"edits": [{"op": "insert", "layer": "parcels", "geometry": "${SQUARE}", "properties": ${given}}]}`,
  );
  const { properties, geometry } = await owner.get(`${path}/layers/parcels/features/1`);
  const exact = {
    integer: '9223372036854775807',
    real: '0.12345678901234567890123',
    datetime: '2024-06-01T10:00:00.123456Z',
  };
  expect(properties).toEqual({ ...JSON.parse(given), ...exact });
  expect(geometry.type).toBe('Polygon');
  const { table } = await owner.get(`${path}/layers/parcels`);
  const query = sql`select id, "integer" - 1 as less, ST_SRID(geom) as srid, ST_AsText(geom) as wkt from ${sql.table(table)}`;
  expect((await query.execute(server.services.db)).rows).toEqual([
    { id: '1', less: '9223372036854775806', srid: 25832, wkt: 'POLYGON((0 0,10 0,10 10,0 10,0 0))' },
  ]);
});

test('long numbers inside JSON are stored as numbers, and stay so when a client sends back the strings that it read', async () => {
  const { server, owner, path, id, commit } = await createTestProject([
    { ...PARCELS, fields: [{ name: 'data', type: 'json' }] },
  ]);
  const { table } = await owner.get(`${path}/layers/parcels`);
  const stored = async () =>
    (await sql`select data::text from ${sql.table(table)}`.execute(server.services.db)).rows[0].data;
  const long = '12345678901234567890';
  const edit = `{"op": "insert", "layer": "parcels", "properties": {"data": {"a": [${long}, "${long}"], "b": 0.${long}1}}}`;
  await owner.post(`${path}/commits`, `{"edits": [${edit}]}`);
  expect(await stored()).toBe(`{"a": [${long}, "${long}"], "b": 0.${long}1}`);
  const { data } = (await owner.get(`${path}/layers/parcels/features/1`)).properties;
  expect(data).toEqual({ a: [long, long], b: `0.${long}1` });
  await commit([{ op: 'update', layer: 'parcels', id: 1, properties: { data: { ...data, b: 1 } } }]);
  await owner.patch(`/ogc/${id}/collections/parcels/items/1`, `{"properties": {"data": {"c": -${long}}}}`);
  expect(await stored()).toBe(`{"a": [${long}, "${long}"], "b": 1, "c": -${long}}`);
  expect((await owner.send('POST', `${path}/commits`, `{"edits": [{"properties": {${long}: 1}}]}`)).body.code).toBe(
    'invalid_json',
  );
});

test('field names and defaults stay text, whatever they look like', async () => {
  const names = [
    'id',
    'geom',
    'xmin',
    'key',
    'constructor',
    'Größe m²',
    'a"; drop table x; --',
    '$1 ?',
    'é'.repeat(40),
    `${'é'.repeat(40)}2`,
  ];
  const fields = names.map((name) => ({ name, type: 'text', unique: true, default: `it's \\ ${name}` }));
  const { owner, path, commit } = await createTestProject([{ ...PARCELS, fields }]);
  await commit([
    insert('parcels', SQUARE),
    insert('parcels', null, Object.fromEntries(names.map((name) => [name, name]))),
  ]);
  const { features } = await owner.get(`${path}/layers/parcels/features`);
  expect(features.map(({ properties }) => Object.values(properties))).toEqual([
    fields.map((field) => field.default),
    names,
  ]);
  for (const name of names) {
    const edits = [{ op: 'update', layer: 'parcels', id: 1, properties: { [name]: name } }];
    expect((await owner.send('POST', `${path}/commits`, { edits })).body.errors).toMatchObject([
      { field: name, code: 'not_unique' },
    ]);
  }
});

test('a layer with as many fields as are allowed can be written', async () => {
  const fields = Array.from({ length: 1000 }, (_, at) => ({ name: `f${at}`, type: 'boolean', default: at % 2 === 1 }));
  const { owner, path, commit } = await createTestProject([{ ...PARCELS, fields }]);
  await commit([insert('parcels', SQUARE)]);
  await commit([{ op: 'delete', layer: 'parcels', id: 1 }]);
  expect((await owner.get(`${path}/layers/parcels/features/1?version=1`)).properties.f999).toBe(true);
});

test('a box finds what it touches and no more, page by page', async () => {
  const { owner, path, commit } = await createTestProject([{ id: 'things', geometryType: 'GEOMETRY' }]);
  const near = ['POINT (5500010.01 5)', 'LINESTRING (5500005 20, 5500025 0)'];
  const touching = [
    'POINT (5500010 10)',
    'POLYGON ((0 -50, 6e6 -50, 6e6 50, 0 50, 0 -50))',
    'POLYGON ((5500000 0, 5500010 10, 5500010 0, 5500000 10, 5500000 0))',
  ];
  await commit([...near, null, ...touching].map((wkt) => insert('things', wkt)));
  const features = `${path}/layers/things/features`;
  const first = await owner.get(`${features}?bbox=5500000,0,5500010,10&limit=2&cursor=`);
  const second = await owner.get(`${features}?bbox=5500000,0,5500010,10&limit=2&cursor=${first.next}`);
  expect([...first.features, ...second.features].map(({ id }) => id)).toEqual([4, 5, 6]);
  expect(second.next).toBeUndefined();
  expect((await owner.get(`${features}?bbox=7,7,7,7`)).features).toMatchObject([{ id: 5 }]);
  for (const query of ['bbox=1,2,3', 'bbox=3,0,1,1', 'limit=10001', 'cursor=x']) {
    expect((await owner.send('GET', `${features}?${query}`)).status).toBe(400);
  }
});

test('fields are added, changed and dropped, unless stored features stand in the way', async () => {
  const { owner, path, commit } = await createTestProject([
    { ...PARCELS, style: { type: 'single', symbol: {}, labelField: 'name' } },
  ]);
  await commit([insert('parcels', null, { name: 'a' }), insert('parcels', null, { name: 'a' })]);
  const fields = `${path}/layers/parcels/fields`;
  expect((await owner.send('POST', fields, { name: 'use', type: 'text', required: true })).status).toBe(422);
  expect((await owner.send('PATCH', `${fields}/name`, { unique: true })).status).toBe(422);
  expect((await owner.send('PATCH', `${fields}/name`, { name: 'height' })).status).toBe(400);
  await owner.post(fields, { name: 'use', type: 'text', required: true, default: 'farm' });
  await owner.patch(`${fields}/height`, { unique: true, min: 5 });
  await owner.patch(`${fields}/height`, { unique: null, min: null });
  await commit([1, 2].map((id) => ({ op: 'update', layer: 'parcels', id, properties: { height: 1 } })));
  expect((await owner.patch(`${fields}/name`, { name: 'a/b c' })).style.labelField).toBe('a/b c');
  expect((await owner.get(`${path}/layers/parcels/features/1`)).properties).toEqual({
    'a/b c': 'a',
    height: 1,
    use: 'farm',
  });
  const layer = await owner.delete(`${fields}/${encodeURIComponent('a/b c')}`);
  expect([layer.fields.map(({ name }) => name), layer.style]).toEqual([
    ['height', 'use'],
    { type: 'single', symbol: {} },
  ]);
});

test('layers are ordered, grouped and deleted, and a new one inherits no history', async () => {
  const wells = {
    id: 'wells',
    geometryType: null,
    fields: [{ name: 'parcel', type: 'integer', references: 'parcels' }],
  };
  const { owner, path, commit } = await createTestProject([
    PARCELS,
    wells,
    { id: 'roads', geometryType: null, transactionGroup: 'net' },
  ]);
  const groups = async (patch) =>
    (await owner.patch(path, patch)).layers.map(({ id, transactionGroup }) => `${id} ${transactionGroup}`);
  expect(await groups({ automaticTransactionGroup: true })).toEqual(
    ['roads', 'wells', 'parcels'].map((id) => `${id} All layers`),
  );
  await owner.patch(`${path}/layers/roads`, { name: 'Roads' });
  expect(await groups({ automaticTransactionGroup: false, layerOrder: ['parcels'] })).toEqual([
    'parcels null',
    'roads net',
    'wells null',
  ]);
  expect((await owner.send('DELETE', `${path}/layers/parcels`)).body.code).toBe('in_use');
  await commit([insert('roads')]);
  await owner.delete(`${path}/layers/roads`);
  await owner.post(`${path}/layers`, { id: 'roads', geometryType: null });
  expect((await owner.get(`${path}/layers/roads/features?version=1`)).features).toEqual([]);
  await owner.delete(path);
  expect((await owner.send('GET', path)).status).toBe(404);
});

test.each([
  [{ geometryType: 'BLOB' }, 400],
  [{ crs: 'EPSG:999999' }, 400],
  [{ fields: [{ name: 'n', type: 'integer', default: 'many' }] }, 400],
  [{ fields: [{ name: 'n', type: 'integer', references: 'nothing' }] }, 400],
  [{ id: 'parcels' }, 409],
])('the layer %j is refused', async (layer, status) => {
  const { owner, path } = await createTestProject();
  expect((await owner.send('POST', `${path}/layers`, { id: 'new', geometryType: 'POINT', ...layer })).status).toBe(
    status,
  );
  expect((await owner.get(path)).layers).toHaveLength(1);
});
