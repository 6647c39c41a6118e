import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { writeNtv2 } from '../apps/server/src/store/crs/write-ntv2.ts';
import { contentsOf } from '../apps/server/src/testing/files.ts';
import { openMap } from './support/map-page.ts';
import { createProjectOn, ownSite, sharedSite } from './support/site.ts';

const points = (id, crs) => ({ id, name: id, geometryType: 'POINT', crs, fields: [] });
const numbersIn = (wkt) => wkt.match(/-?[\d.]+/g).map(Number);

async function addPoint(map, place) {
  await map.run('Toggle editing', 'Add feature');
  await map.click(place);
  await map.holds(1);
  await map.run('Save layer edits');
  await map.holds(0);
}

test('the page draws through a grid of the server, to the same millimetre', async () => {
  const folder = mkdtempSync(join(inject('stage').folder, 'grids-'));
  const values = Float32Array.of(-3.6, -3.6, -3.6, -3.6, 0, -7.2, 0, -7.2);
  const image = { columns: 2, rows: 2, west: 11, north: 49, columnStep: 1, rowStep: 1, westwards: false, values };
  writeFileSync(join(folder, 'BETA2007.gsb'), writeNtv2([image]));
  const site = await ownSite(undefined, undefined, { METES_GRIDS_DIR: folder });
  const project = await createProjectOn(site, [points('marks', 'EPSG:31468')]);
  const center = [691_000, 5_335_000];
  await addPoint(await openMap(project.owner, project.id, { layer: 'marks', center, resolution: 0.0001 }), center);

  const body = { from: 'EPSG:25832', to: 'EPSG:31468', points: [center] };
  const converted = await project.owner.post('/api/crs/transform', body);
  expect(converted.operation).toContain('DHDN to ETRS89 (8)');
  const [[stored]] = (await contentsOf(project, 'marks')).rows;
  expect(numbersIn(stored)).toEqual(converted.points[0].map((value) => expect.closeTo(value, 3)));
});

test('drawing and pasting say when a grid is missing, before anything is stored', async () => {
  const project = await createProjectOn(await sharedSite(), [points('wells', 'EPSG:26711')], { crs: 'EPSG:26911' });
  const options = { layer: 'wells', center: [399_920, 3_770_196], permissions: ['clipboard-read', 'clipboard-write'] };
  const map = await openMap(project.owner, project.id, options);
  await map.run('Toggle editing');
  await map.sees(/What you draw on wells is converted.*off by 11 m.*conus\.tif/);

  await map.page.evaluate(() => navigator.clipboard.writeText('SRID=4269;POINT (-118.085 34.069)'));
  await map.run('Paste features');
  await map.sees(/Converting from EPSG:4269 to EPSG:26711 may be off/);
  await map.button('Cancel').click();
  await map.holds(0);
  await map.run('Paste features');
  await map.button('Paste anyway').click();
  await map.holds(1);
});

test('an admin adds a site grid, whose layer keeps no project from opening and is edited on a map of its own', async () => {
  const site = await sharedSite();
  const project = await createProjectOn(site, [points('world', 'ESRI:54012')]);
  const admin = await openMap(site.admin, project.id);
  const dialog = admin.page.getByRole('dialog').last();
  await admin.run('New layer');
  await dialog.getByLabel('Name', { exact: true }).fill('Pegs');
  await dialog.getByLabel('Geometry').selectOption('POINT');
  await dialog.getByLabel('CRS').fill('our yard');
  await admin.button('Add a CRS…').click();
  await dialog.getByLabel('Definition').fill('LOCAL_CS["Yard",UNIT["metre",1]');
  await admin.button('Add', dialog).click();
  await admin.sees(/The definition cannot be read/);
  await dialog.getByLabel('Definition').fill('LOCAL_CS["Yard",UNIT["metre",1]]');
  await admin.button('Add', dialog).click();
  await expect.poll(() => dialog.getByLabel('CRS').inputValue()).toMatch(/^CUSTOM:\d+$/);
  await dialog.getByLabel('Name', { exact: true }).press('Enter');
  await admin.sees(/Pegs cannot be shown on this map.*\(Yard\) is not tied to the earth/);

  await project.commit([{ op: 'insert', layer: 'pegs', geometry: 'POINT (100 200)' }]);
  const map = await openMap(project.owner, project.id, { layer: 'pegs' });
  await map.page.getByRole('button', { name: /^Show my map in CUSTOM/ }).click();
  await map.sees(/world cannot be shown on this map/);
  await map.run('Toggle editing', 'Add feature');
  await map.page.getByRole('application', { name: 'Map' }).click({ position: { x: 300, y: 400 } });
  await map.page.getByRole('dialog').getByLabel('name').press('Enter');
  await map.holds(1);
  await map.run('Save layer edits');
  await map.holds(0);
  const [x, y] = numbersIn((await contentsOf(project, 'pegs')).rows[1][0]);
  expect(Math.hypot(x - 100, y - 200)).toBeLessThan(200);
});

test('a WMS is asked in the order of the axes of the CRS', async () => {
  const asked = [];
  const tiles = createServer(({ url }, response) => {
    asked.push(new URL(url, 'http://localhost').searchParams);
    response.setHeader('content-type', 'image/svg+xml');
    response.end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>');
  }).listen(0, '127.0.0.1');
  await once(tiles, 'listening');
  onTestFinished(() => void tiles.close());
  const url = `http://127.0.0.1:${tiles.address().port}`;
  const settings = { backgrounds: [{ name: 'Photo', type: 'wms', url, layers: 'a' }] };
  const { id, owner } = await createProjectOn(await sharedSite(), [], { crs: 'EPSG:31467', settings });
  const view = { center: [3_500_000, 5_500_000], resolution: 2, expectErrors: [new RegExp(`^Asked for ${url}`)] };
  const map = await openMap(owner, id, view);
  await map.button('Background').click();
  await map.page.getByRole('menuitemcheckbox', { name: 'Photo' }).click();
  await expect.poll(() => asked.length).toBeGreaterThan(0);
  expect(asked[0].get('CRS')).toBe('EPSG:31467');
  expect(numbersIn(asked[0].get('BBOX')).map((value) => Math.round(value / 1e5))).toEqual([55, 35, 55, 35]);
});
