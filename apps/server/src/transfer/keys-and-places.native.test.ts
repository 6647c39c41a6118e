import { expect, test } from 'vitest';
import { exported, imported, sendFile } from '../testing/files.ts';
import { createTestProject } from '../testing/test-project.ts';
import { createTestTables } from '../testing/test-tables.ts';

test.each([
  ['integer', 4711],
  ['uuid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
])('a key of type %s is a column of every export', async (type, key) => {
  const tables = await createTestTables(`
    create table @hydrants (hydrant_no ${type} primary key, note text, geom geometry(Point, 4326));
    insert into @hydrants values ('${key}', 'red', 'POINT (9 51)')`);
  await tables.attach('hydrants');
  for (const format of ['csv', 'shp', 'gpkg', 'fgb', 'geojson', 'kml']) {
    const { bytes } = await exported(tables, 'hydrants', { format });
    const { types, rows } = await imported(tables, `back.${format.replace('shp', 'zip')}`, bytes, { crs: 'EPSG:4326' });
    expect(rows[0][1 + Object.keys(types).indexOf('hydrant_no')], format).toBe(key);
  }
});

const MARKS = [
  { id: 'metres', geometryType: 'POINT' },
  { id: 'degrees', geometryType: 'POINT', crs: 'EPSG:4326' },
];

test.each([
  ['degrees', 'POINT (567245 5718368)'],
  ['metres', 'POINT (9.97 51.61)'],
  ['metres', 'POINT (5718368 567245)'],
])('a commit to %s of %s succeeds, with a warning', async (layer, geometry) => {
  const { commit } = await createTestProject(MARKS);
  const { warnings } = await commit([{ op: 'insert', layer, geometry }]);
  expect(warnings).toMatchObject([{ edit: 0, layer, code: 'outside_crs' }]);
});

test.each([['metres'], ['degrees'], ['new']])(
  'degrees that are imported as metres into %s are questioned',
  async (layer) => {
    const project = await createTestProject(MARKS);
    const send = (more) => sendFile(project, 'marks.csv', 'x,y\n9.97,51.61', { layer, crs: 'EPSG:25832', ...more });
    expect((await send({ outsideCrs: 'refuse' })).body).toMatchObject({ status: 422, code: 'outside_crs' });
    expect((await project.owner.get(project.path)).head).toBe(0);
    expect((await send()).body.warnings).toContainEqual(expect.objectContaining({ code: 'outside_crs' }));
  },
);

test('a height that some rows of a file lack stays unknown', async () => {
  const project = await createTestProject([]);
  const { rows } = await imported(project, 'marks.csv', 'x,y,z\n1,2,404\n3,4,', { crs: 'EPSG:25832' });
  expect(rows.map(([wkt]) => wkt)).toEqual(['POINT Z (1 2 404)', 'POINT Z (3 4 NaN)']);
});

test('so does one that GeoJSON gives as NaN', async () => {
  const line = '{"type": "LineString", "coordinates": [[9, 51, 404], [9.1, 51, NaN]]}';
  const { rows } = await imported(await createTestProject([]), 'pipe.geojson', line);
  expect(rows).toEqual([['LINESTRING Z (9 51 404, 9.1 51 NaN)']]);
});
