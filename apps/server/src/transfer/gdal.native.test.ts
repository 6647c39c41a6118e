import { describe, expect, test } from 'vitest';
import { contentsOf, exported, imported, ogr2ogr, sendFile, zipOf } from '../testing/files.ts';
import { hasProgram } from '../testing/programs.ts';
import { createTestProject } from '../testing/test-project.ts';
import { crsOfSurvey } from './infer/identify-crs.ts';

const project = await createTestProject([]);
const csvOf = (...wkts) => `WKT,label\n${wkts.map((wkt, at) => `"${wkt}",f${at}`).join('\n')}\n`;
const FROM_CSV = ['in.csv', '-oo', 'KEEP_GEOM_COLUMNS=NO'];
const shapesOf = ({ rows }) => rows.map(([wkt]) => wkt);

/** What ogr2ogr writes, zipped if it has several parts, and with a name to import it by. */
async function written(files, name, ...args) {
  const made = ogr2ogr(files, name, ...args);
  return Object.keys(made).length > 1 ? ['out.zip', await zipOf(made)] : [name, made[name]];
}

/** The layer as ogr2ogr reads Metes's export of it. */
async function throughGdal(layer, format, query = {}) {
  const name = format === 'shp' ? 'out.shp.zip' : `out.${format}`;
  const { bytes } = await exported(project, layer, { format, ...query });
  const options =
    format === 'csv' ? ['-oo', 'AUTODETECT_TYPE=YES', '-oo', 'KEEP_GEOM_COLUMNS=NO', '-a_srs', 'EPSG:4326'] : [];
  return imported(project, ...(await written({ [name]: bytes }, 'back.gpkg', name, ...options)));
}

const HOLED = '((8 50, 8 51, 9 51, 9 50, 8 50), (8.25 50.25, 8.5 50.25, 8.5 50.5, 8.25 50.25))';
const PAIR = '((10 50, 10 51, 11.123456789012 51, 10 50)), ((12 50, 12 51, 13 51, 12 50))';
const LOTS = {
  'in.csv': `WKT,label,count,size,built\n"POLYGON ${HOLED}",Bâtiment 中山區,42,1234.56,2024-03-25\n"MULTIPOLYGON (${PAIR})",007,,5,\n`,
  'in.csvt': 'WKT,String,Integer,Real,Date',
};
const LOT_ROWS = [
  [`MULTIPOLYGON (${HOLED})`, 'Bâtiment 中山區', 42, 1234.56, '2024-03-25'],
  [`MULTIPOLYGON (${PAIR})`, '007', null, 5, null],
];
const LOT_TYPES = { label: 'text', count: 'integer', size: 'real', built: 'date' };

describe.runIf(hasProgram('ogr2ogr', 'gdal-bin'))('with ogr2ogr', () => {
  test.each([
    ['gpkg', []],
    ['shp', ['-lco', 'ENCODING=UTF-8']],
    ['geojson', []],
    ['fgb', ['-nlt', 'PROMOTE_TO_MULTI', '-lco', 'SPATIAL_INDEX=NO']],
    ['kml', ['-f', 'KML']],
    ['csv', ['-lco', 'GEOMETRY=AS_WKT']],
  ])('%s goes in and out unchanged', async (format, options) => {
    const file = await written(LOTS, `lots.${format}`, ...FROM_CSV, '-a_srs', 'EPSG:4326', ...options);
    const layer = await imported(project, ...file, format === 'csv' ? { crs: 'EPSG:4326' } : {});
    const expected = { geometryType: 'MULTIPOLYGON', crs: 'EPSG:4326', types: LOT_TYPES, rows: LOT_ROWS };
    expect(layer).toMatchObject({ ...expected, warnings: [] });
    const { bytes } = await exported(project, layer.id, { format });
    expect(
      await imported(project, `again.${format === 'shp' ? 'zip' : format}`, bytes, { crs: 'EPSG:4326' }),
    ).toMatchObject(expected);
    const back = await throughGdal(layer.id, format);
    const { features } = await project.owner.get(`${project.path}/layers/${back.id}/features`);
    expect(features[0].properties).toMatchObject({ label: 'Bâtiment 中山區', count: 42, size: 1234.56 });
    expect([back.crs, ...shapesOf(back)]).toEqual(['EPSG:4326', ...shapesOf(layer)]);
  });

  test.each([
    ['lots.geojsonl', ['-lco', 'COORDINATE_PRECISION=12']],
    ['lots.geojsons', ['-lco', 'COORDINATE_PRECISION=12', '-lco', 'RS=YES']],
    ['lots.kmz', ['-f', 'LIBKML']],
    ['indexed.fgb', ['-nlt', 'PROMOTE_TO_MULTI']],
  ])('%s is read', async (name, options) => {
    const layer = await imported(
      project,
      ...(await written(LOTS, name, ...FROM_CSV, '-a_srs', 'EPSG:4326', ...options)),
    );
    expect(layer).toMatchObject({ geometryType: 'MULTIPOLYGON', crs: 'EPSG:4326', types: LOT_TYPES });
    expect(layer.rows.map((row) => row.slice(1)).sort()).toEqual(LOT_ROWS.map((row) => row.slice(1)).sort());
    expect(shapesOf(layer).join()).toContain('11.123456789012 51');
  });

  test.each([
    [
      'gpkg',
      'CURVEPOLYGON ZM (COMPOUNDCURVE ZM (CIRCULARSTRING ZM (0 0 1 2, 5 5 3 4, 10 0 5 6), (10 0 5 6, 0 0 1 2)))',
    ],
    ['fgb', 'CURVEPOLYGON ZM (COMPOUNDCURVE ZM (CIRCULARSTRING ZM (0 0 1 2, 5 5 3 4, 10 0 5 6), (10 0 5 6, 0 0 1 2)))'],
    ['fgb', 'GEOMETRYCOLLECTION (POINT (1 2), MULTILINESTRING ((0 0, 1 1), (2 2, 3 3)))'],
    ['gpkg', 'POINT M (1 2 3)'],
    ['shp', 'POINT ZM (1 2 3 4)'],
    ['shp', 'MULTIPOINT Z ((1 2 3), (4 5 6))'],
    ['shp', 'LINESTRING M (0 0 1, 5 5 2)'],
    ['shp', 'POLYGON Z ((0 0 1, 0 5 2, 5 5 3, 0 0 1))'],
    ['geojson', 'LINESTRING Z (0 0 1, 5 5 2)'],
  ])('%s keeps %s and a projected CRS', async (format, wkt) => {
    const geometryType = wkt.split(' (')[0];
    const file = await written(
      { 'in.csv': csvOf(wkt) },
      `shape.${format}`,
      ...FROM_CSV,
      '-a_srs',
      'EPSG:25832',
      '-nlt',
      geometryType.replace(' ', ''),
    );
    const layer = await imported(project, ...file);
    const expected = { geometryType, crs: 'EPSG:25832', rows: [[wkt, 'f0']] };
    expect(layer).toMatchObject(expected);
    expect(await throughGdal(layer.id, format)).toMatchObject(expected);
  });

  test('a DXF keeps points, lines and hatched areas, and needs its CRS', async () => {
    const wkts = [
      'POINT (1 2)',
      'LINESTRING (0 0, 5 5, 9 0)',
      'POLYGON ((0 0, 0 9, 9 9, 9 0, 0 0), (2 2, 4 2, 4 4, 2 2))',
    ];
    const file = await written({ 'in.csv': csvOf(...wkts) }, 'plan.dxf', ...FROM_CSV);
    expect((await sendFile(project, ...file)).body.code).toBe('crs_required');
    const layer = await imported(project, ...file, { crs: 'EPSG:25832' });
    expect([layer.geometryType, ...shapesOf(layer)]).toEqual(['GEOMETRY', ...wkts]);
  });

  test.each([
    ['POINT Z (8 50 120.5)', 'waypoints'],
    ['LINESTRING (8 50, 9 51)', 'routes'],
    ['MULTILINESTRING ((8 50, 9 51), (10 50, 11 51))', 'tracks'],
  ])('a GPX with a %s gives %s', async (wkt, id) => {
    const file = await written(
      { 'in.csv': `WKT,label,ele\n"${wkt}",a,120.5\n` },
      'trip.gpx',
      ...FROM_CSV,
      '-a_srs',
      'EPSG:4326',
      '-dsco',
      'GPX_USE_EXTENSIONS=YES',
      '-nlt',
      wkt.split(' (')[0].replace(' ', ''),
    );
    const layer = await imported(project, ...file);
    expect(layer).toMatchObject({ id, crs: 'EPSG:4326', types: { label: 'text' } });
    expect(shapesOf(layer)).toEqual([wkt]);
  });

  test.each([
    ['fgb', csvOf('MULTILINESTRING ((10 53, 11 54))'), 'MULTILINESTRING ((10 53, 11 54))'],
    ['csv', 'WKT\nPOINT (10 53)\n', 'POINT (10 53)'],
  ])('GDAL reads the %s export of %j', async (format, csv, wkt) => {
    const { id } = await imported(project, 'least.csv', csv, { crs: 'EPSG:4326' });
    expect(shapesOf(await throughGdal(id, format))).toEqual([wkt]);
  });

  test.each([Number.NaN, -Number.MAX_VALUE])('a point of a Shapefile at %d has no geometry', async (none) => {
    const parts = ogr2ogr({ 'in.csv': csvOf('POINT (1 2)', 'POINT (3 4)') }, 'e.shp', ...FROM_CSV);
    for (const back of [8, 16]) parts['e.shp'].writeDoubleLE(none, parts['e.shp'].length - back);
    const layer = await imported(project, 'e.zip', await zipOf(parts), { crs: 'EPSG:4326' });
    expect(shapesOf(layer)).toEqual(['POINT (1 2)', null]);
  });

  test('a warning names the settings that the fields of a GeoPackage lose', async () => {
    const source = `<OGRVRTDataSource><OGRVRTLayer name="in"><SrcDataSource>in.csv</SrcDataSource>
      <Field name="label" nullable="false"/></OGRVRTLayer></OGRVRTDataSource>`;
    const file = await written({ 'in.csv': csvOf('POINT (1 2)'), 'in.vrt': source }, 'set.gpkg', 'in.vrt');
    const { body } = await sendFile(project, ...file, { crs: 'EPSG:4326' });
    expect(body.warnings).toMatchObject([
      { code: 'constraint_skipped', field: 'label', detail: expect.stringMatching(/required/) },
    ]);
  });

  test('the encoding of a Shapefile comes from the option, the .cpg, the language id, then detection', async () => {
    const table = { 'in.csv': 'WKT,name\nPOINT (1 2),Bâtiment\n' };
    const { 'b.cpg': _, ...parts } = ogr2ogr(
      table,
      'b.shp',
      ...FROM_CSV,
      '-a_srs',
      'EPSG:2154',
      '-lco',
      'ENCODING=CP1252',
    );
    const nameWith = async (languageId, more, query) => {
      parts['b.dbf'][29] = languageId;
      return (await imported(project, 'b.zip', await zipOf({ ...parts, ...more }), query)).rows[0][1];
    };
    expect(await nameWith(0)).toBe('Bâtiment');
    expect(await nameWith(0xc9)).toBe('Bвtiment');
    expect(await nameWith(0xc9, { 'b.cpg': 'ANSI 1253\r\n' })).toBe('Bβtiment');
    expect(await nameWith(0xc9, { 'b.cpg': '1253' }, { encoding: 'latin1' })).toBe('Bâtiment');
  });

  test('a zip may have folders, any letter case and clutter, and each of its layers is imported', async () => {
    const parts = ogr2ogr({ 'in.csv': csvOf('POINT (1 2)') }, 'wells.shp', ...FROM_CSV, '-a_srs', 'EPSG:31255');
    const files = Object.entries(parts).flatMap(([name, bytes]) => [
      [`My data/2024/${name.endsWith('dbf') ? name : name.toUpperCase()}`, bytes],
      [`__MACOSX/My data/._${name}`, 'clutter'],
      [`Old/${name}`, bytes],
    ]);
    const zip = await zipOf({
      ...Object.fromEntries(files),
      'readme.txt': 'Wells',
      'more.kmz': 'PK',
      'wells.shp.xml': '<a/>',
    });
    const { body } = await sendFile(project, 'both.zip', zip, { layer: 'water' });
    expect(body.layers.map(({ id }) => id)).toEqual(['water-wells', 'water-wells_2']);
    expect(body.warnings).toMatchObject([{ code: 'file_skipped', detail: expect.stringContaining('more.kmz') }]);
    expect(await contentsOf(project, 'water-wells')).toMatchObject({
      crs: 'EPSG:31255',
      rows: [['POINT (1 2)', 'f0']],
    });
  });

  test.each(['gpkg', 'shp', 'fgb', 'geojson', 'kml', 'dxf'])(
    'a %s file that is cut short is refused',
    async (format) => {
      const name = `cut.${format}`;
      const made = ogr2ogr(LOTS, name, ...FROM_CSV, '-nlt', 'PROMOTE_TO_MULTI', '-a_srs', 'EPSG:4326');
      for (const share of [0.3, 0.9]) {
        const zip = await zipOf({ ...made, [name]: made[name].subarray(0, made[name].length * share) });
        const { status, body } = await sendFile(project, 'cut.zip', zip, { crs: 'EPSG:4326' });
        expect([status, body.code]).toEqual([400, 'invalid_file']);
      }
    },
  );

  test('a .prj file without a code is recognised, and an altered one is not', async () => {
    const codes = [
      4326, 4258, 4269, 3857, 3395, 25832, 32633, 31467, 31255, 2056, 21781, 2154, 27700, 28992, 3035, 2263, 26918,
      5514, 3826, 2193, 28355, 3006, 31370,
    ];
    const layers = codes.map(
      (code) => `<OGRVRTLayer name="${code}"><SrcDataSource>in.csv</SrcDataSource>
      <SrcLayer>in</SrcLayer><LayerSRS>EPSG:${code}</LayerSRS></OGRVRTLayer>`,
    );
    const files = {
      'in.csv': csvOf('POINT (1 2)'),
      'all.vrt': `<OGRVRTDataSource>${layers.join('')}</OGRVRTDataSource>`,
    };
    const made = ogr2ogr(files, '-f', 'ESRI Shapefile', '.', 'all.vrt');
    const prjOf = (code) => made[`${code}.prj`].toString();
    const { db } = project.server.services;
    const identified = async (wkt) => (await crsOfSurvey(db, { crs: { wkt } })).entry.code;
    const found = [];
    for (const code of codes) found.push(await identified(prjOf(code)));
    expect(found).toEqual(codes.map((code) => `EPSG:${code}`));
    expect(await identified(prjOf(25832).replace('500000', '400000'))).toMatch(/^CUSTOM:/);
  });
});
