import { area, bounds, fromGeoJson, isValid, parseWkt } from '@metes/geometry';
import { expect, test } from 'vitest';
import { exported, imported } from '../testing/files.ts';
import { createTestProject } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

const ISLAND = 'POLYGON ((2120000 4000000, 2140000 4000000, 2140000 4020000, 2120000 4020000, 2120000 4000000))';
const CAP = 'POLYGON ((-100000 -100000, 100000 -100000, 100000 100000, -100000 100000, -100000 -100000))';

async function projectWith(crs, geometry) {
  const project = await createTestProject([
    { id: 'land', geometryType: 'POLYGON', crs, fields: [{ name: 'name', type: 'text' }] },
  ]);
  await project.commit([{ op: 'insert', layer: 'land', geometry }]);
  return project;
}

test.each([
  ['EPSG:3460', ISLAND, 2],
  ['EPSG:3031', CAP, 1],
])('a square of %s keeps its ground in WGS 84, and on its way back', async (crs, square, parts) => {
  const project = await projectWith(crs, square);
  for (const format of ['geojson', 'gpkg', 'fgb', 'shp', 'kml']) {
    const { bytes } = await exported(project, 'land', { format, crs: 'EPSG:4326' });
    const filename = `out.${format === 'shp' ? 'zip' : format}`;
    const shape = parseWkt((await imported(project, filename, bytes, { layer: format })).rows[0][0]);
    expect(shape.parts, format).toHaveLength(parts);
    expect(isValid(shape), format).toBe(true);
    const { rows } = await imported(project, filename, bytes, { layer: 'land' });
    expect(area(parseWkt(rows.at(-1)[0])) / area(parseWkt(square)), format).toBeCloseTo(1, 3);
  }
});

test('OGC API cuts it, finds it on either side, and takes it back unchanged', async () => {
  const { owner, id, path } = await projectWith('EPSG:3460', ISLAND);
  const items = `/ogc/${id}/collections/land/items`;
  const found = async (box) => (await owner.get(`${items}?bbox=${box}`)).numberReturned;
  const boxes = [
    '179.9,-17,179.95,-16.9',
    '-179.99,-17,-179.9,-16.9',
    '179,-18,-179,-16',
    '-180,-90,180,90',
    '0,-18,1,-16',
  ];
  expect(await Promise.all(boxes.map(found))).toEqual([1, 1, 1, 1, 0]);

  const item = await owner.get(`${items}/1`);
  expect(area(fromGeoJson(item.geometry))).toBeCloseTo(0.034, 3);
  await owner.ok('PUT', `${items}/1`, { ...item, properties: { name: 'Taveuni' } });
  await owner.ok('POST', items, { type: 'Feature', geometry: item.geometry, properties: {} });
  const { features } = await owner.get(`${path}/layers/land/features?geometry=wkt`);
  expect(features[0].geometry).toBe(ISLAND);
  expect(area(parseWkt(features[1].geometry)) / 4e8).toBeCloseTo(1, 3);
});

test('a layer of single parts in degrees takes it whole, and a box on either side finds it', async () => {
  const project = await createTestProject([{ id: 'land', geometryType: 'POLYGON', crs: 'EPSG:4326', fields: [] }]);
  const { rows } = await imported(project, 'a.csv', `wkt\n"${ISLAND}"\n`, { layer: 'land', crs: 'EPSG:3460' });
  expect(bounds(parseWkt(rows[0][0]))[2]).toBeCloseTo(180.06, 1);
  const found = async (box) =>
    (await project.owner.get(`${project.path}/layers/land/features?bbox=${box}`)).features.length;
  expect(await Promise.all(['179.9,-17,179.95,-16.9', '-179.99,-17,-179.9,-16.9', '0,-18,1,-16'].map(found))).toEqual([
    1, 1, 0,
  ]);
});

test('a geography is found and exported where its edges run', async () => {
  const tables = await createTestTables(`
    create table @ways (id serial primary key, geog geography);
    insert into @ways (geog) values ('LINESTRING (179.9 0, -179.9 0)'), ('LINESTRING (-100 10, 0 10, 100 10)'),
      ('POLYGON ((0 80, 90 80, 179 80, -90 80, 0 80))')`);
  await tables.attach('ways');
  const found = async (box) => (await tables.features('ways', `bbox=${box}`)).map(({ id }) => id);
  expect(await found('-1,-1,1,1')).toEqual([]);
  expect(await found('179.94,-1,179.96,1')).toEqual([1]);
  expect(await found('-179.96,-1,-179.94,1')).toEqual([1]);
  expect(await found('-51,9,-50,11')).toEqual([2]);
  expect(await found('170,9,171,11')).toEqual([]);
  expect(await found('30,88,31,89')).toEqual([3]);
  const { features } = JSON.parse((await exported(tables, 'ways', { format: 'geojson' })).bytes);
  expect(features[0].geometry.coordinates.flat(2)).toEqual([179.9, 0, 180, 0, -180, 0, expect.closeTo(-179.9, 9), 0]);
});
