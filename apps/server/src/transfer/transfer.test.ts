import { gzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { contentsOf, exported, imported, postFile, sendFile } from '../testing/files.ts';
import { createTestProject, PARCELS, SQUARE } from '../testing/test-project.ts';

const CRS = { crs: 'EPSG:25832' };
const BOW_TIE = 'POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))';
const squares = (count, last = '') =>
  `wkt,name\n${Array.from({ length: count }, (_, at) => `"${SQUARE}",n${at}\n`).join('')}${last}`;

async function strayTables({ server }) {
  return (await sql`select from pg_tables where schemaname = 'metes_staging'`.execute(server.services.db)).rows.length;
}

test('a new layer is one commit, whose features have a history like any others', async () => {
  const project = await createTestProject([]);
  const { owner, path, server } = project;
  const heard = [];
  const { stop } = await server.services.feed.follow(project.id, (commit) => heard.push(commit));
  const { status, body } = await sendFile(project, 'lots.csv', squares(2, `"${BOW_TIE}",bow\n`), {
    layer: 'lots',
    ...CRS,
  });
  expect([status, body.commit]).toEqual([201, 1]);
  expect(body.layers).toEqual([{ ...(await owner.get(`${path}/layers/lots`)), imported: 3 }]);
  expect(body.warnings).toMatchObject([{ code: 'invalid_geometry', layer: 'lots', ids: [3] }]);
  await server.services.feed.flush(project.id);
  stop();
  expect(heard).toMatchObject([
    { message: 'Import lots.csv', layers: [{ layer: 'lots', counts: { insert: 3 }, box: [0, 0, 10, 10] }] },
  ]);

  const { results } = await project.commit([
    { op: 'update', layer: 'lots', id: 1, baseVersion: 1, properties: { name: 'new' } },
    { op: 'insert', layer: 'lots', geometry: SQUARE },
  ]);
  expect(results[1].id).toBe(4);
  const versionsAt = async (version) =>
    (await owner.get(`${path}/layers/lots/features?version=${version}`)).features.map((each) => each.version);
  expect([await versionsAt(0), await versionsAt(1), await versionsAt(2)]).toEqual([[], [1, 1, 1], [2, 1, 1, 2]]);
  const historyOf = async (id) =>
    (await owner.get(`${path}/layers/lots/features/${id}/history`)).history.map(({ commit, op }) => `${commit} ${op}`);
  expect([await historyOf(1), await historyOf(2), await historyOf(4)]).toEqual([
    ['2 update', '1 insert'],
    ['1 insert'],
    ['2 insert'],
  ]);
  expect((await owner.get(`${path}/commits?layer=lots`)).commits).toHaveLength(2);
  const first = await owner.get(`${path}/commits/1/changes?limit=2`);
  const second = await owner.get(`${path}/commits/1/changes?limit=2&cursor=${first.next}`);
  expect([...first.changes, ...second.changes].map(({ op, after }) => `${op} ${after.properties.name}`)).toEqual([
    'insert n0',
    'insert n1',
    'insert bow',
  ]);
  expect((await owner.post(`${path}/commits/1/revert`)).conflicts).toHaveLength(1);
  expect((await owner.get(`${path}/layers/lots`)).featureCount).toBe(1);
});

test('appending matches fields, reprojects, and obeys the rules of a commit as a whole', async () => {
  const fields = [
    { name: 'name', type: 'text', unique: true },
    { name: 'height', type: 'real', default: 3 },
  ];
  const project = await createTestProject([{ ...PARCELS, fields }]);
  const contributor = { ...project, owner: await project.addMember('contributor') };
  const query = { layer: 'parcels', ...CRS };
  const refused = await sendFile(contributor, 'a.csv', squares(1200, `"${SQUARE}",n7\n`), query);
  expect(refused.body).toMatchObject({ status: 422, code: 'not_unique', errors: [{ edit: 1200, field: 'name' }] });
  expect((await sendFile(contributor, 'a.csv', 'wkt\nPOINT (1 2)', query)).body.code).toBe('wrong_geometry_type');
  expect((await sendFile(project, 'a.csv', squares(1), { ...query, mode: 'create' })).status).toBe(409);
  expect((await contentsOf(project, 'parcels')).rows).toEqual([]);

  const polygon = {
    type: 'MultiPolygon',
    coordinates: [
      [
        [
          [9, 0],
          [9, 1],
          [10, 1],
          [9, 0],
        ],
      ],
    ],
  };
  const json = JSON.stringify({ type: 'Feature', geometry: polygon, properties: { NAME: 7, other: 1 } });
  expect(await imported(contributor, 'a.geojson', json, { layer: 'parcels' })).toMatchObject({
    rows: [[expect.stringMatching(/^POLYGON \(\(500000(\.0000\d+)? 0, /), '7', 3]],
    warnings: ['field_skipped'],
  });
  const { body } = await sendFile(contributor, 'a.csv', squares(1200), query);
  expect(body).toMatchObject({ commit: 2, layers: [{ imported: 1200, featureCount: 1201 }] });
  expect((await project.owner.get(`${project.path}/commits/2`)).layers[0].counts.insert).toBe(1200);
  await project.owner.patch(`${project.path}/layers/parcels`, { readOnly: true });
  expect((await sendFile(project, 'a.csv', squares(1), query)).body.code).toBe('read_only');
});

test('a preview can be corrected, and its upload serves only its sender, once', async () => {
  const project = await createTestProject([]);
  const { body } = await sendFile(project, 'a.csv', 'x,y,zip\n1,2,75001\n', {}, 'imports/preview');
  expect(body.layers).toMatchObject([
    { source: 'a', featureCount: 1, crs: null, fields: [{}, {}, { type: 'integer', samples: ['75001'] }] },
  ]);
  const fields = [
    { source: 'x', skip: true },
    { source: 'zip', name: 'id', type: 'text' },
  ];
  const query = { upload: body.upload, layers: JSON.stringify([{ source: 'a', layer: 'towns', fields, ...CRS }]) };
  expect((await sendFile({ ...project, owner: await project.addMember('admin') }, 'a.csv', '', query)).body.code).toBe(
    'upload_gone',
  );
  expect(await imported(project, 'a.csv', '', query)).toMatchObject({
    id: 'towns',
    types: { y: 'integer', id: 'text' },
    rows: [['POINT (1 2)', 2, '75001']],
  });
  expect((await sendFile(project, 'a.csv', '', query)).body.code).toBe('upload_gone');
});

test('others save during an import, and a failure or a cancel leaves nothing', async () => {
  const project = await createTestProject();
  const layers = JSON.stringify([{ source: 'a', fields: [{ source: 'name', type: 'integer' }], ...CRS }]);
  const failed = await sendFile(project, 'a.csv', `wkt,name\n${'POINT (1 2),3\n'.repeat(5500)}POINT (1 2),x`, {
    layers,
  });
  expect(failed.body.detail).toMatch(/^Row 5502: "name" takes a whole number/);
  expect(await strayTables(project)).toBe(0);

  const cancel = new AbortController();
  const init = {
    body: `x,y\n${'1,2\n'.repeat(300_000)}`,
    signal: cancel.signal,
    headers: { accept: 'application/x-ndjson' },
  };
  const response = await postFile(project, 'imports', { filename: 'a.csv', ...CRS }, init);
  for await (const chunk of response.body.values({ preventCancel: true }))
    if (Buffer.from(chunk).includes('loading')) break;
  expect((await project.commit([{ op: 'insert', layer: 'parcels', geometry: SQUARE }])).commit).toBe(1);
  cancel.abort();
  await expect.poll(() => strayTables(project), { timeout: 20_000 }).toBe(0);
  expect(await project.owner.get(project.path)).toMatchObject({ head: 1, layers: [{ id: 'parcels' }] });
});

const EVERY_TYPE = {
  id: 'all',
  geometryType: 'COMPOUNDCURVE ZM',
  fields: ['text', 'integer', 'real', 'boolean', 'date', 'datetime'].map((type) => ({ name: `the ${type} one`, type })),
};
const ARC =
  'COMPOUNDCURVE ZM (CIRCULARSTRING ZM (500000 0 1 2, 500001 1 3 4, 500002 0 5 6), (500002 0 5 6, 500003.1234567891 0 7 8))';

test('an export comes back the same, or warns of what its format lost', async () => {
  const project = await createTestProject([EVERY_TYPE]);
  const values = [
    [
      '中山區 "a",\r\n<b> ',
      '9007199254740993',
      '0.12345678901234567891',
      true,
      '2024-02-29',
      '2024-02-29T10:00:00.123456Z',
    ],
    ...['=1+1', "'-x", '@a', '', '12', 'n/a'].map((text) => [text, -1, -2, false, null, null]),
  ];
  const properties = (row) => Object.fromEntries(EVERY_TYPE.fields.map(({ name }, at) => [name, row[at]]));
  await project.commit(
    values.map((row, at) => ({
      op: 'insert',
      layer: 'all',
      geometry: at === 1 ? null : ARC,
      properties: properties(row),
    })),
  );
  const { id: _, ...original } = await contentsOf(project, 'all');
  const again = async (format) => {
    const { bytes, warnings } = await exported(project, 'all', { format });
    return {
      ...(await imported(project, 'again', bytes, format === 'csv' ? CRS : {})),
      text: bytes.toString(),
      warnings,
    };
  };
  const csv = await again('csv');
  expect(csv).toMatchObject({ ...original, warnings: ['crs_lost'] });
  expect(csv.text).toContain(`\r\n,"'=1+1",-1,-2.0,`);
  const rounded = original.rows.with(0, original.rows[0].with(3, 0.12345678901234568));
  for (const format of ['gpkg', 'fgb'])
    expect(await again(format)).toMatchObject({ ...original, rows: rounded, warnings: ['digits_lost'] });
  const json = await again('geojson');
  expect(json).toMatchObject({
    types: original.types,
    crs: original.crs,
    warnings: ['arcs_lost', 'm_lost', 'crs_not_standard'],
  });
  expect(json.rows[0].slice(1)).toEqual(values[0]);
  const shp = await again('shp');
  expect(shp).toMatchObject({
    geometryType: 'LINESTRING ZM',
    warnings: ['arcs_lost', 'fields_renamed', 'types_lost', 'spaces_lost'],
  });
  expect(shp.rows[0].slice(1)).toEqual(values[0].with(0, values[0][0].trimEnd()));
  const kml = await again('kml');
  expect(kml).toMatchObject({ crs: 'EPSG:4326', warnings: ['arcs_lost', 'm_lost', 'types_lost', 'types_lost'] });
  expect(kml.rows[0].slice(1)).toEqual(values[0]);
});

test('a Shapefile warns of a CRS that only the newer WKT can spell', async () => {
  const layers = [9549, 4979].map((code) => ({
    id: `in-${code}`,
    geometryType: 'POINT Z',
    crs: `EPSG:${code}`,
    fields: [],
  }));
  const project = await createTestProject(layers);
  await project.commit(layers.map(({ id }) => ({ op: 'insert', layer: id, geometry: 'POINT Z (9 50 100)' })));
  const files = await Promise.all(layers.map(({ id }) => exported(project, id, { format: 'shp' })));
  expect(files.map(({ warnings }) => warnings)).toEqual([['crs_lost'], []]);
});

test('a selection is exported in any CRS, and a mixed layer as one Shapefile for each kind', async () => {
  const project = await createTestProject([
    { id: 'mixed', geometryType: 'GEOMETRY', fields: [{ name: 'j', type: 'json' }] },
  ]);
  await project.commit(
    ['POINT (500000 0)', SQUARE, null].map((geometry) => ({
      op: 'insert',
      layer: 'mixed',
      geometry,
      properties: { j: [1] },
    })),
  );
  const { features } = await project.owner.post(`${project.path}/layers/mixed/export`, {
    format: 'geojson',
    crs: 'EPSG:4326',
    ids: [1, 99],
  });
  expect(features).toMatchObject([
    { id: 1, properties: { j: [1] }, geometry: { coordinates: [expect.closeTo(9, 9), 0] } },
  ]);
  const { body } = await sendFile(project, 'a.zip', (await exported(project, 'mixed', { format: 'shp' })).bytes);
  expect(body.layers.map(({ id, geometryType }) => `${id} ${geometryType}`)).toEqual([
    'mixed-points POINT',
    'mixed-polygons POLYGON',
    'mixed-table null',
  ]);
});

test('a row too wide for the database and an archive that is no zip are refused by name', async () => {
  const project = await createTestProject([]);
  const wide = `${Array.from({ length: 600 }, (_, at) => `c${at}`)}\n${Array(600).fill('seventeen letters')}`;
  expect((await sendFile(project, 'wide.csv', wide)).body).toMatchObject({
    status: 413,
    detail: expect.stringContaining('row is too big'),
  });
  expect((await sendFile(project, 'a.csv.gz', gzipSync('a\n1'))).body.detail).toContain('Unpack it');
});
