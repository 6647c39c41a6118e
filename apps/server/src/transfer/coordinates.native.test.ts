import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { useGridsFolder } from '../store/crs/grids.ts';
import { exported, imported, zipOf } from '../testing/files.ts';
import { hasProgram } from '../testing/programs.ts';
import { createTestProject } from '../testing/test-project.ts';

/** Debian's proj-data, which comes with GDAL. */
const BETA2007 = '/usr/share/proj/BETA2007.gsb';

const run = (program, ...args) =>
  execFileSync(program, args, { encoding: 'utf8', env: { ...process.env, PROJ_NETWORK: 'OFF' } });

function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'metes-crs-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function shapefileOf(layer, properties = {}) {
  const project = await createTestProject([{ id: 'layer', geometryType: 'POINT', fields: [], ...layer }]);
  await project.commit([{ op: 'insert', layer: 'layer', geometry: 'POINT (530000 180000)', properties }]);
  const { bytes, warnings } = await exported(project, 'layer', { format: 'shp' });
  const path = join(newFolder(), 'out.zip');
  writeFileSync(path, bytes);
  return { project, bytes, warnings, path: `/vsizip/${path}` };
}

describe.runIf(hasProgram('ogr2ogr', 'gdal-bin'))('as GDAL reads a Shapefile', () => {
  test.each([27700, 27572, 2154, 5514, 31467])('it is in EPSG:%i', async (code) => {
    const { path } = await shapefileOf({ crs: `EPSG:${code}` });
    expect(run('ogrinfo', '-so', '-al', path)).toContain(`\n    ID["EPSG",${code}]]`);
  });

  test('it has the name of a Cyrillic layer, and a null that is no false', async () => {
    const { project, path } = await shapefileOf({ name: 'Участки / 1', fields: [{ name: 'built', type: 'boolean' }] });
    const info = run('ogrinfo', '-al', path);
    expect(info).toContain('Layer name: Участки 1');
    // An older GDAL has no booleans here, and shows the mark for null as it is.
    expect(info).toMatch(/built \(.*\) = (\?|\(null\))/);
    const headers = { authorization: `Bearer ${project.owner.token}` };
    const reply = await fetch(`${project.owner.url}${project.path}/layers/layer/export?format=shp`, { headers });
    expect(decodeURIComponent(reply.headers.get('content-disposition'))).toContain("UTF-8''Участки 1.zip");
  });

  test('300 fields and 19 digits are warned of', async () => {
    const fields = Array.from({ length: 300 }, (_, at) => ({ name: `f${at}`, type: 'integer' }));
    const { warnings } = await shapefileOf({ fields }, { f0: '1234567890123456789' });
    expect(warnings).toEqual(['many_fields', 'digits_lost']);
  });
});

describe('a .prj file', () => {
  test.each([2053, 5513, 5514, 27572, 25829, 32721, 3031])('of EPSG:%i is known again', async (code) => {
    const { project, bytes } = await shapefileOf({ crs: `EPSG:${code}` });
    expect((await imported(project, 'back.zip', bytes, { layer: 'back' })).crs).toBe(`EPSG:${code}`);
  });

  const transverse = (datum, meridian, scale, easting) =>
    `PROJCS["unknown",GEOGCS["unknown",DATUM["${datum}",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",${easting}],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",${meridian}],PARAMETER["Scale_Factor",${scale}],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`;

  test.each([
    [
      'that counts east and north where EPSG:2053 does not',
      transverse('D_Hartebeesthoek_1994', 29, 1, 0),
      [-80095.8, -2877079.7],
      [28.2, -26],
    ],
    ['west of Greenwich', transverse('D_WGS_1984', -9, 0.9996, 500_000), [500_000, 0], [-9, 0]],
    ['east of Greenwich', transverse('D_WGS_1984', 9, 0.9996, 500_000), [500_000, 0], [9, 0]],
  ])('%s is not taken for its mirror image', async (_, prj, place, degrees) => {
    const project = await createTestProject([]);
    const { crs } = await imported(project, 'a.zip', await zipOf({ 'a.csv': `x,y\n${place}\n`, 'a.prj': prj }));
    const { points } = await project.owner.post('/api/crs/transform', { from: crs, to: 'EPSG:4326', points: [place] });
    expect(points).toEqual([degrees.map((value) => expect.closeTo(value, 5))]);
  });
});

describe.runIf(existsSync(BETA2007))('Munich comes within a millimetre of PROJ', () => {
  async function convertWith(folder) {
    useGridsFolder(folder);
    onTestFinished(() => useGridsFolder(undefined));
    const { owner } = await createTestProject([]);
    const body = { from: 'EPSG:4326', to: 'EPSG:31468', points: [[11.575, 48.137]] };
    return (await owner.post('/api/crs/transform', body)).points[0];
  }
  const MUNICH = [4_468_475.4744, 5_333_305.2236].map((value) => expect.closeTo(value, 3));

  test('with BETA2007.gsb', async () => {
    const folder = newFolder();
    copyFileSync(BETA2007, join(folder, 'BETA2007.gsb'));
    expect(await convertWith(folder)).toEqual(MUNICH);
  });

  test('with the GeoTIFF that PROJ distributes it as', async () => {
    const folder = newFolder();
    const band = (
      number,
      name,
      scale,
    ) => `<VRTRasterBand dataType="Float32" band="${number}"><Description>${name}</Description>
      <ComplexSource><SourceFilename>${BETA2007}</SourceFilename><SourceBand>${number}</SourceBand><ScaleRatio>${scale}</ScaleRatio></ComplexSource></VRTRasterBand>`;
    const { size, geoTransform } = JSON.parse(run('gdalinfo', '-json', BETA2007));
    const bands = band(1, 'latitude_offset', 1) + band(2, 'longitude_offset', -1);
    const source = `<VRTDataset rasterXSize="${size[0]}" rasterYSize="${size[1]}"><SRS>EPSG:4314</SRS><GeoTransform>${geoTransform}</GeoTransform>${bands}</VRTDataset>`;
    const options = [
      '-mo',
      'AREA_OR_POINT=Point',
      '-co',
      'COMPRESS=DEFLATE',
      '-co',
      'PREDICTOR=3',
      '-co',
      'INTERLEAVE=BAND',
    ];
    run('gdal_translate', '-q', ...options, source, join(folder, 'de_adv_BETA2007.tif'));
    expect(await convertWith(folder)).toEqual(MUNICH);
  });
});
