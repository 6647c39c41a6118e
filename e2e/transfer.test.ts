import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { signIn } from '../apps/server/src/testing/client.ts';
import { contentsOf, imported, ogr2ogr, postFile, zipOf } from '../apps/server/src/testing/files.ts';
import { freePort } from '../apps/server/src/testing/native-cluster.ts';
import { hasProgram } from '../apps/server/src/testing/programs.ts';
import { MapPage, openMap } from './support/map-page.ts';
import { ADMIN_PASSWORD, launchServer } from './support/server-process.ts';
import { createProjectOn, DATABASES, newDatabaseFlags, sharedSite } from './support/site.ts';

const { cli, folder } = inject('stage');
const LOT = 'POLYGON ((500000 5500000, 500000 5500010, 500010 5500010, 500010 5500000, 500000 5500000))';

async function drop({ page }, files) {
  const dataTransfer = await page.evaluateHandle(
    (entries) => {
      const data = new DataTransfer();
      for (const [name, bytes] of entries) data.items.add(new File([new Uint8Array(bytes)], name));
      return data;
    },
    Object.entries(files).map(([name, bytes]) => [name, [...bytes]]),
  );
  await page.getByRole('application', { name: 'Map' }).dispatchEvent('drop', { dataTransfer });
}

test.runIf(hasProgram('ogr2ogr', 'gdal-bin'))(
  'a dropped Shapefile is corrected, edited, appended to and exported',
  async () => {
    const project = await createProjectOn(await sharedSite(), []);
    const options = '-oo KEEP_GEOM_COLUMNS=NO -a_srs EPSG:25832 -lco ENCODING=CP1251'.split(' ');
    const { 'lots.cpg': cpg, ...parts } = ogr2ogr(
      { 'a.csv': `WKT,name\n"${LOT}",Дом\n` },
      'lots.shp',
      'a.csv',
      ...options,
    );
    const first = await openMap(project.owner, project.id);
    const { page } = first;
    const dialog = page.getByRole('dialog');
    await drop(first, { 'lots.zip': await zipOf({ ...parts, 'lots.cpg': '1252' }) });
    await first.sees('Äîì');
    expect(await dialog.getByLabel('CRS of the file').inputValue()).toBe('EPSG:25832');
    await dialog.getByLabel('Encoding').selectOption('windows-1251');
    await first.sees('Дом');
    await dialog.getByLabel('Name for name').fill('中山區');
    await first.button('Import', dialog).click();
    await first.sees('Imported 1 feature into lots.');

    await page.goto(`${project.owner.url}/p/${project.id}?layer=lots#500005,5500005,0.125`);
    await page.reload();
    const map = await new MapPage(page, [500_005, 5_500_005], 0.125).ready();
    await map.run('Toggle editing', 'Vertex tool');
    await map.drag([500_010, 5_500_010], [500_020, 5_500_020]);
    await map.holds(1);
    await map.run('Save layer edits');
    await map.holds(0);

    await drop(map, { ...parts, 'lots.cpg': cpg });
    await dialog.getByLabel('Into').selectOption('lots');
    await dialog.getByLabel('Field for name').selectOption('中山區');
    await map.button('Import', dialog).click();
    await map.sees('Imported 1 feature into lots.');

    await map.run('Export layer');
    await dialog.getByLabel('Format').selectOption('shp');
    const [download] = await Promise.all([page.waitForEvent('download'), map.button('Export', dialog).click()]);
    const { rows } = await contentsOf(project, 'lots');
    expect(rows).toEqual([
      [expect.stringMatching(/500000 5500010, 50001?[29]\d?(\.\d+)? 55000[12]/), 'Дом'],
      [LOT, 'Дом'],
    ]);
    const back = await imported(project, download.suggestedFilename(), readFileSync(await download.path()));
    expect(back).toMatchObject({ crs: 'EPSG:25832', types: { 中山區: 'text' }, rows });
  },
);

test.each(DATABASES)(
  'on the %s database, kill -9 in an import leaves nothing, and the commands move files',
  async (kind) => {
    const TMPDIR = join(folder, `transfer-${kind}`);
    mkdirSync(TMPDIR);
    const database = await newDatabaseFlags(kind);
    const args = ['--no-demo', ...database, '--port', String(await freePort())];
    let server = await launchServer(cli, args, { TMPDIR });
    onTestFinished(() => server.stop());
    const admin = await signIn(server.url, 'admin', ADMIN_PASSWORD);
    const project = await createProjectOn({ addUser: async () => admin }, []);
    const init = { body: `lon,lat\n${'1,2\n'.repeat(300_000)}`, headers: { accept: 'application/x-ndjson' } };
    const response = await postFile(project, 'imports', { filename: 'a.csv' }, init);
    for await (const chunk of response.body.values({ preventCancel: true }))
      if (Buffer.from(chunk).includes('loading')) break;
    await server.stop('SIGKILL');
    expect(readdirSync(TMPDIR)).toHaveLength(1);

    const metes = (...given) =>
      spawnSync(process.execPath, [cli, ...given, '--project', project.id], { encoding: 'utf8', cwd: folder });
    writeFileSync(join(folder, 'wells.csv'), 'lon;lat\n8,5;50\n');
    expect(metes('import', 'wells.csv', ...database)).toMatchObject({
      status: 0,
      stdout: 'Imported 1 feature into the layer wells.\n',
    });
    server = await launchServer(cli, args, { TMPDIR });
    expect(readdirSync(TMPDIR)).toEqual([]);
    expect(await admin.get(project.path)).toMatchObject({ head: 1, layers: [{ id: 'wells' }] });

    const remote = ['--url', server.url, '--token', admin.token, '--layer', 'wells'];
    expect(metes('export', 'wells.gpkg', ...remote).status).toBe(0);
    expect(metes('import', 'wells.gpkg', ...remote).status).toBe(0);
    expect(metes('import', 'wells.csv', '--mode', 'create', ...remote)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('already a layer'),
    });
    expect(metes('export', '-', '--format', 'csv', '--ids', '2', ...remote).stdout).toBe(
      '\ufeffWKT,"lon","lat"\r\n"POINT (8.5 50)",8.5,50\r\n',
    );
  },
  180_000,
);
