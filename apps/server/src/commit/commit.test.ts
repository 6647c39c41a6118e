import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';

const insert = (layer, properties = {}, geometry = null, id = undefined) => ({
  op: 'insert',
  layer,
  id,
  geometry,
  properties,
});
const CODES = {
  id: 'codes',
  geometryType: null,
  fields: [{ name: 'code', type: 'text', required: true, unique: true }],
};

test('a batch over several layers is one numbered commit', async () => {
  const { owner, path, commit } = await createTestProject([PARCELS, CODES]);
  const first = await commit([
    insert('parcels', { name: 'a' }, SQUARE),
    insert('codes', { code: 'x' }),
    insert('parcels'),
  ]);
  expect(first).toEqual({
    commit: 1,
    conflicts: [],
    warnings: [],
    results: [1, 1, 2].map((id) => ({ id, version: 1 })),
  });
  await commit([
    { op: 'update', layer: 'parcels', id: 1, properties: { height: 2.5 } },
    { op: 'delete', layer: 'parcels', id: '2' },
  ]);
  expect((await owner.get(`${path}/layers/parcels/features?geometry=wkt`)).features).toEqual([
    { type: 'Feature', id: 1, version: 2, geometry: SQUARE, properties: { name: 'a', height: 2.5 } },
  ]);
  expect(await owner.get(`${path}/layers/parcels`)).toMatchObject({ featureCount: 1, extent: [0, 0, 10, 10] });
});

test.each([
  [insert('codes'), 422, { field: 'code', code: 'field_rule' }],
  [insert('codes', { code: 'x' }), 422, { field: 'code', code: 'not_unique' }],
  [insert('codes', { code: 5 }), 422, { field: 'code' }],
  [insert('codes', { code: 'y', other: 1 }), 422, { field: 'other' }],
  [insert('codes', { code: 'y' }, 'POINT (1 2)'), 422, { code: 'wrong_geometry_type' }],
  [insert('parcels', {}, 'POINT (1 2)'), 422, { code: 'wrong_geometry_type' }],
  [insert('parcels', {}, 'POLYGON ((0 0, 1 0, 1 1, 0 1))'), 400, {}],
  [insert('parcels', {}, 'POLYGON ((0 0, 1e999 0, 1 1, 0 0))'), 400, {}],
  [insert('nowhere'), 404, {}],
  [{ op: 'update', layer: 'parcels', id: 99, properties: { name: 'b' } }, 404, { id: 99 }],
  [{ op: 'delete', layer: 'parcels', id: '1; drop table x' }, 404, {}],
  [{ op: 'delete', layer: 'codes', id: 1, baseVersion: 7 }, 400, {}],
  [{ op: 'move', layer: 'parcels' }, 400, {}],
])('%j is refused by name, and nothing is written', async (bad, status, error) => {
  const { owner, path, commit } = await createTestProject([PARCELS, CODES]);
  await commit([insert('codes', { code: 'x' })]);
  const edits = [insert('codes', { code: 'fine' }), bad, insert('parcels', {}, SQUARE)];
  const reply = await owner.send('POST', `${path}/commits`, { edits });
  expect(reply).toMatchObject({ status, body: { errors: [{ edit: 1, ...error }] } });
  expect((await owner.get(path)).head).toBe(1);
  expect((await owner.get(`${path}/layers/codes`)).featureCount).toBe(1);
});

test('edits of one feature apply in order, and can name a draft', async () => {
  const { owner, path, commit } = await createTestProject();
  const { results } = await commit([
    insert('parcels', { name: 'a' }, null, 'new-1'),
    insert('parcels', {}, null, 'new-2'),
    { op: 'update', layer: 'parcels', id: 'new-1', geometry: SQUARE, properties: { name: 'b' } },
    { op: 'delete', layer: 'parcels', id: 'new-2' },
  ]);
  expect(results.map(({ id }) => id)).toEqual([1, null, 1, null]);
  const rename = (name) => ({ op: 'update', layer: 'parcels', id: 1, baseVersion: 1, properties: { name } });
  expect(await commit([rename('c'), rename('b')])).toMatchObject({
    conflicts: [],
    results: [{ version: 1 }, { version: 1 }],
  });
  const { features } = await owner.get(`${path}/layers/parcels/features?geometry=wkt`);
  expect(features).toMatchObject([{ geometry: SQUARE, properties: { name: 'b' } }]);
});

test('two features can swap unique values, and a deleted one frees its value', async () => {
  const { owner, path, commit } = await createTestProject([CODES]);
  await commit(['a', 'b', 'c'].map((code) => insert('codes', { code })));
  const set = (id, code) => ({ op: 'update', layer: 'codes', id, properties: { code } });
  await commit([insert('codes', { code: 'c' }), set(1, 'b'), set(2, 'a'), { op: 'delete', layer: 'codes', id: 3 }]);
  const { features } = await owner.get(`${path}/layers/codes/features`);
  expect(features.map(({ id, properties }) => id + properties.code)).toEqual(['1b', '2a', '4c']);
});

test.each(['declared', 'added in SQL'])(
  'a foreign key that is %s holds whatever the order of the edits',
  async (how) => {
    const references = how === 'declared' ? 'parcels' : undefined;
    const wells = { id: 'wells', geometryType: null, fields: [{ name: 'parcel', type: 'integer', references }] };
    const { server, owner, path, commit } = await createTestProject([PARCELS, wells]);
    if (!references) {
      const [child, parent] = (await owner.get(path)).layers.map(({ table }) => sql.table(table));
      await sql`alter table ${child} add foreign key (parcel) references ${parent} on delete restrict`.execute(
        server.services.db,
      );
    }
    await commit([insert('wells', { parcel: 'new-b' }), insert('parcels'), insert('parcels', {}, null, 'new-b')]);
    expect((await owner.get(`${path}/layers/wells/features/1`)).properties).toEqual({ parcel: 2 });
    const remove = (layer, id) => ({ op: 'delete', layer, id });
    const errorsOf = async (...edits) => (await owner.send('POST', `${path}/commits`, { edits })).body.errors;
    expect(await errorsOf(remove('parcels', 1), remove('parcels', 2))).toMatchObject([
      { edit: 1, code: 'broken_reference' },
    ]);
    expect(await errorsOf(insert('wells', { parcel: 9 }), insert('wells', { parcel: 1 }))).toMatchObject([
      { edit: 0, field: 'parcel' },
    ]);
    expect((await commit([remove('parcels', 2), remove('wells', 1)])).commit).toBe(2);
  },
);

test('an invalid geometry is a warning, unless the layer requires valid ones', async () => {
  const { owner, path, commit } = await createTestProject();
  const edits = [insert('parcels', {}, 'POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))')];
  expect((await commit(edits)).warnings).toMatchObject([{ edit: 0, code: 'invalid_geometry' }]);
  await owner.patch(`${path}/layers/parcels`, { requireValid: true });
  expect(await owner.send('POST', `${path}/commits`, { edits })).toMatchObject({
    status: 422,
    body: { code: 'invalid_geometry' },
  });
});

test('precision moves only the vertices that the edit moved', async () => {
  const { owner, path, commit } = await createTestProject([{ id: 'roads', geometryType: 'LINESTRING Z' }]);
  await commit([insert('roads', {}, 'LINESTRING Z (0.123 0.456 1.11, 5 5 2.22)')]);
  await owner.patch(`${path}/layers/roads`, { precision: 0.1 });
  await commit([{ op: 'update', layer: 'roads', id: 1, geometry: 'LINESTRING Z (0.123 0.456 1.11, 6.27 5.31 2.22)' }]);
  const { geometry } = await owner.get(`${path}/layers/roads/features/1?geometry=wkt`);
  expect(geometry).toBe('LINESTRING Z (0.123 0.456 1.11, 6.3 5.3 2.22)');
});

test('a dry run checks everything and writes nothing', async () => {
  const { owner, path } = await createTestProject([CODES]);
  const dry = (...codes) =>
    owner.send('POST', `${path}/commits`, { dryRun: true, edits: codes.map((code) => insert('codes', { code })) });
  expect((await dry('a')).body).toMatchObject({ commit: null, results: [{ id: null, version: null }] });
  expect((await dry('a', 'a')).body).toMatchObject({ status: 422, errors: [{ edit: 1, field: 'code' }] });
  expect((await owner.get(`${path}/layers/codes`)).featureCount).toBe(0);
  expect((await owner.get(path)).head).toBe(0);
});

test('requests with one Idempotency-Key write once, even when they arrive together', async () => {
  const { owner, path } = await createTestProject([CODES]);
  const send = (code) =>
    owner.send('POST', `${path}/commits`, { edits: [insert('codes', { code })] }, { 'idempotency-key': 'k' });
  expect((await send(null)).status).toBe(422);
  const replies = await Promise.all([send('a'), send('a'), send('a')]);
  for (const reply of replies) expect(reply).toMatchObject({ status: 201, body: { ...replies[0].body, commit: 1 } });
  expect((await send('b')).body.code).toBe('idempotency_key_reused');
  expect((await owner.get(path)).head).toBe(1);
});

test('input past a limit is refused with 413', async () => {
  const { owner, path } = await createTestProject([{ id: 'roads', geometryType: 'LINESTRING' }]);
  const statusOf = async (edits) => (await owner.send('POST', `${path}/commits`, { edits })).status;
  expect(await statusOf(Array(100_001).fill({}))).toBe(413);
  expect(await statusOf([insert('roads', {}, `LINESTRING (${'0 0,'.repeat(2_000_000)}1 1)`)])).toBe(413);
  expect(
    await statusOf([insert('roads', {}, { type: 'LineString', coordinates: Array(1_000_001).fill([0, 0]) })]),
  ).toBe(413);
});
