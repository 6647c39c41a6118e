import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sql } from 'kysely';
import { afterEach, describe, expect, test } from 'vitest';
import { exported, imported, sendFile, zipOf } from '../../testing/files.ts';
import { createTestProject } from '../../testing/test-project.ts';
import { createTestTables } from '../../testing/test-tables.ts';
import { useGridsFolder } from './grids.ts';
import { writeNtv2 } from './write-ntv2.ts';

const SITE =
  '+proj=tmerc +lat_0=50 +lon_0=9.5 +k=1.00002 +x_0=1000 +y_0=5000 +ellps=bessel +towgs84=590,70,410,0.2,0.04,-2.4,6';
/** 9.6° E, 50.1° N in it, by PROJ. */
const ON_SITE = [8235.6725, 16253.9471];
const NAD83_PRJ =
  'GEOGCS["GCS_unknown",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const COUNTY_PRJ = `PROJCS["Lake County",${NAD83_PRJ},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",50000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-93.5],PARAMETER["Scale_Factor",1.00004],PARAMETER["Latitude_Of_Origin",45.0],UNIT["Meter",1.0]]`;

const near = (numbers, digits = 3) => numbers.map((value) => expect.closeTo(value, digits));
const points = (id, crs) => ({ id, geometryType: 'POINT', crs, fields: [{ name: 'name', type: 'text' }] });
const convert = (client, from, to, ...places) => client.post('/api/crs/transform', { from, to, points: places });
const insert = (layer, geometry) => ({ op: 'insert', layer, geometry, properties: {} });

async function exportedPoint(project, layer, crs) {
  const { bytes, warnings } = await exported(project, layer, { format: 'geojson', crs });
  return { place: JSON.parse(bytes).features[0].geometry.coordinates, warnings };
}

describe('the route', () => {
  test('converts, says how well, and gives null for what it cannot convert', async () => {
    const { owner } = await createTestProject([]);
    expect(await convert(owner, 'EPSG:4326', 'epsg:2053', [28.2, -26, 1400], [28, 95])).toEqual({
      points: [near([80095.8, 2877079.7, 1400], 0), null],
      accuracy: 1,
      operation: 'Inverse of Hartebeesthoek94 to WGS 84 (1)',
      warnings: [],
    });
  });

  test('names a CRS that it does not know', async () => {
    const { owner } = await createTestProject([]);
    const reply = await owner.send('POST', '/api/crs/transform', { from: 'EPSG:4326', to: 'EPSG:1', points: [] });
    expect(reply.body).toMatchObject({ status: 400, code: 'unknown_crs', detail: expect.stringContaining('EPSG:1') });
  });
});

describe('a conversion that may be off by over a metre', () => {
  const NAD27 = 'name,x,y\nwell,400000,3770000\n';
  const query = { layer: 'wells', crs: 'EPSG:26711' };

  test('is refused on request, before anything is stored', async () => {
    const project = await createTestProject([points('wells', 'EPSG:26911')]);
    const { body } = await sendFile(project, 'wells.csv', NAD27, { ...query, inexact: 'refuse' });
    expect(body).toMatchObject({ status: 422, code: 'inexact_conversion' });
    expect(body.detail).toMatch(/off by 11 m.*conus\.tif/);
    expect((await project.owner.get(`${project.path}/layers/wells`)).featureCount).toBe(0);
  });

  test('is named by an import and by an export', async () => {
    const project = await createTestProject([points('wells', 'EPSG:26911')]);
    expect((await imported(project, 'wells.csv', NAD27, query)).warnings).toContain('inexact_conversion');
    const { place, warnings } = await exportedPoint(project, 'wells', 'EPSG:26711');
    expect(place).toEqual(near([400_000, 3_770_000], 1));
    expect(warnings).toContain('inexact_conversion');
  });
});

describe('a grid in the folder', () => {
  const folder = mkdtempSync(join(tmpdir(), 'metes-grids-'));
  afterEach(() => {
    useGridsFolder(undefined);
    rmSync(folder, { recursive: true });
  });

  test('serves the route, an export and the page, and only where it reaches', async () => {
    // Around Munich: 3.6″ south everywhere, and from 0″ west on its west side to 7.2″ on its east side.
    const values = Float32Array.of(-3.6, -3.6, -3.6, -3.6, 0, -7.2, 0, -7.2);
    const image = { columns: 2, rows: 2, west: 11, north: 49, columnStep: 1, rowStep: 1, westwards: false, values };
    const bytes = writeNtv2([image]);
    writeFileSync(join(folder, 'beta2007.gsb'), bytes);
    useGridsFolder(folder);
    const project = await createTestProject([points('marks', 'EPSG:4314')]);
    const { owner } = project;

    const inside = await convert(owner, 'EPSG:4314', 'EPSG:4258', [11.5, 48.5]);
    expect(inside).toMatchObject({ points: [near([11.499, 48.499], 9)], accuracy: 0.9 });
    expect((await convert(owner, 'EPSG:4258', 'EPSG:4314', [11.499, 48.499])).points).toEqual([near([11.5, 48.5], 9)]);
    expect((await convert(owner, 'EPSG:4314', 'EPSG:4258', [7, 51])).operation).not.toBe(inside.operation);

    await project.commit([insert('marks', 'POINT (11.5 48.5)')]);
    expect((await exportedPoint(project, 'marks', 'EPSG:4258')).place).toEqual(inside.points[0]);

    const definition = await owner.get('/api/crs/EPSG:4314');
    expect(definition.installedGrids).toEqual(['de_adv_BETA2007.tif']);
    expect(definition).not.toHaveProperty('gridData');
    const headers = { authorization: `Bearer ${owner.token}` };
    const served = await fetch(`${owner.url}/api/crs/grids/de_adv_BETA2007.tif`, { headers });
    expect(Buffer.from(await served.arrayBuffer()).equals(bytes)).toBe(true);
  });
});

describe('codes that the database lacks or misdescribes', () => {
  test('a project in EPSG:9377 has a layer in ESRI:54012', async () => {
    const project = await createTestProject([points('world', 'ESRI:54012'), points('bogota', 'EPSG:9377')]);
    const { owner, path, server } = project;
    await owner.patch(path, { crs: 'EPSG:9377' });
    expect((await owner.get(path)).crsDefinitions).toHaveLength(2);
    expect((await convert(owner, 'EPSG:4326', 'ESRI:54012', [10, 50])).points).toEqual([
      near([797381.902, 6071482.406]),
    ]);
    expect((await convert(owner, 'ESRI:54012', 'EPSG:4326', [797381.902, 6071482.406])).points).toEqual([
      near([10, 50], 7),
    ]);
    expect((await convert(owner, 'EPSG:4326', 'EPSG:9377', [-74.08, 4.6])).points).toEqual([
      near([4880248.454, 2066385.7615]),
    ]);
    const { rows } = await sql`select srtext from spatial_ref_sys where srid = 9377`.execute(server.services.db);
    expect(rows[0].srtext).toMatch(/^PROJCS\["MAGNA-SIRGAS/);
    expect((await owner.get('/api/crs?q=origen-nacional')).results[0].code).toBe('EPSG:9377');
  });
});

describe('a CRS of the team’s own', () => {
  test('is added once, is found by its name, and converts as PROJ does', async () => {
    const { server, owner } = await createTestProject([]);
    const added = await server.admin.send('POST', '/api/crs', { definition: SITE, name: 'Quarry grid' });
    expect(added.status).toBe(201);
    const again = await server.admin.send('POST', '/api/crs', { definition: `\uFEFF${SITE}\r\n` });
    expect(again).toMatchObject({ status: 200, body: { code: added.body.code, name: 'Quarry grid' } });
    expect((await owner.get('/api/crs?q=quarry')).results.map(({ code }) => code)).toEqual([added.body.code]);
    expect(await convert(owner, 'EPSG:4326', added.body.code, [9.6, 50.1])).toMatchObject({
      points: [near(ON_SITE)],
      accuracy: null,
    });
  });

  test.each([
    ['my grid', /no definition/],
    ['PROJCS["cut off",GEOGCS[', /cannot be read/],
    ['+proj=nonsense +ellps=GRS80', /cannot be read/],
    ['+proj=wintri +datum=WGS84', /does not have its projection, "wintri"/],
    ['+proj=geocent +datum=WGS84', /no map coordinates/],
  ])('%s is refused', async (definition, reason) => {
    const { server } = await createTestProject([]);
    const { body } = await server.admin.send('POST', '/api/crs', { definition });
    expect(body).toMatchObject({ status: 422, detail: expect.stringMatching(reason) });
  });

  test('comes with a .prj file, with the shifts of its datum, and is known again in its own export', async () => {
    const project = await createTestProject([]);
    const zip = await zipOf({ 'marks.csv': 'name,x,y\na,50000,0\n', 'marks.prj': COUNTY_PRJ });
    const { body: preview } = await sendFile(project, 'marks.zip', zip, {}, 'imports/preview');
    const [{ crs: code, crsName }] = preview.layers;
    expect(crsName).toBe('Lake County');
    expect((await project.owner.send('GET', `/api/crs/${code}`)).status).toBe(404);

    expect(await imported(project, 'marks.zip', zip, { crs: code })).toMatchObject({
      crs: code,
      warnings: ['crs_custom'],
    });
    expect(await convert(project.owner, code, 'EPSG:4269', [50_000, 0])).toMatchObject({
      points: [near([-93.5, 45], 9)],
      accuracy: 0,
    });
    for (const [format, filename] of [
      ['shp', 'again.zip'],
      ['gpkg', 'again.gpkg'],
      ['fgb', 'again.fgb'],
    ]) {
      const { bytes } = await exported(project, 'marks', { format });
      expect((await imported(project, filename, bytes, { layer: format })).crs).toBe(code);
    }
  });

  test('that is a listed one under Esri’s name gets its code', async () => {
    const { server } = await createTestProject([]);
    const definition = `PROJCS["NAD_1983_HARN_StatePlane_Washington_North_FIPS_4601_Feet",${NAD83_PRJ.replace('1983"', '1983_HARN"')},PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",1640416.667],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",-120.833333333333],PARAMETER["Standard_Parallel_1",48.7333333333333],PARAMETER["Standard_Parallel_2",47.5],PARAMETER["Latitude_Of_Origin",47.0],UNIT["US survey foot",0.304800609601219]]`;
    expect((await server.admin.post('/api/crs', { definition })).code).toBe('EPSG:2926');
  });
});

describe('a row of spatial_ref_sys that somebody added', () => {
  const attach = async (srid, values) => {
    const project = await createTestTables(`
      insert into spatial_ref_sys (srid, auth_name, auth_srid, srtext, proj4text) values (${srid}, ${values});
      create table @marks (id serial primary key, geom geometry(Point, ${srid}));
      insert into @marks (geom) values ('SRID=${srid};POINT(${ON_SITE.join(' ')})')`);
    await project.attach('marks');
    return project;
  };

  test('with only a PROJ string attaches and exports', async () => {
    const project = await attach(900_001, `null, null, null, '${SITE}'`);
    expect((await exportedPoint(project, 'marks', 'EPSG:4326')).place).toEqual(near([9.6, 50.1], 6));
    const { bytes } = await exported(project, 'marks', { format: 'gpkg' });
    expect(bytes.includes('TOWGS84[590,70,410')).toBe(true);
  });

  test('with only WKT does too', async () => {
    const project = await attach(900_002, `'COUNTY', 7, '${COUNTY_PRJ.replace('-93.5', '-92')}', null`);
    expect((await exportedPoint(project, 'marks', 'EPSG:4326')).place).toEqual(near([-92.53, 45.15], 1));
  });

  test('with nothing at all is a site grid, which exports as it is and names itself when it cannot be converted', async () => {
    const project = await attach(900_003, 'null, null, null, null');
    expect((await exportedPoint(project, 'marks', 'CUSTOM:900003')).place).toEqual(ON_SITE);
    for (const format of ['shp', 'gpkg'])
      expect((await exported(project, 'marks', { format })).bytes.length).toBeGreaterThan(0);
    await expect(exported(project, 'marks', { format: 'kml' })).rejects.toThrow(/422.*CUSTOM:900003 is not tied/);
    expect((await project.owner.send('GET', `/ogc/${project.id}/collections`)).status).toBe(200);
    await project.run('delete from spatial_ref_sys where srid = 900003');
    expect((await project.owner.get(project.path)).crsDefinitions.map(({ code }) => code)).toContain('CUSTOM:900003');
  });
});
