import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import axe from 'axe-core';
import { expect, it, onTestFinished } from 'vitest';
import { PARCELS } from '../apps/server/src/testing/test-project.ts';
import { MapPage, openMap } from './support/map-page.ts';
import { openPage } from './support/pages.ts';
import { copyDemo, createProjectOn, sharedSite } from './support/site.ts';
import { openTeam } from './teamwork/team.ts';

async function seriousFaults(page) {
  await page.evaluate(`globalThis.axe ?? (() => { ${axe.source} })()`);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ resultTypes: ['violations'] }));
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  return serious.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 120)} ${failureSummary}`),
  );
}

const DIALOGS = [
  'Layer styling',
  'Fields',
  'New layer',
  'Members and invitations',
  'Layer capabilities',
  'Snapping options',
  'Keyboard shortcuts',
];

it.each(['light', 'dark'])('axe finds nothing serious in the %s theme', async (colorScheme) => {
  const site = await sharedSite();
  const { id, owner } = await copyDemo(site, 'town');
  const page = await openPage(owner, `/p/${id}`, { colorScheme });
  const map = await new MapPage(page, [0, 0], 1).ready();
  await map.run('Toggle editing', 'Open attribute table', 'Team and edit sessions', 'Project history');
  await page.getByRole('gridcell').first().click();
  await page.keyboard.press('Delete');
  await map.run('Review changes');
  await page.getByRole('gridcell').first().click();
  const faults = await seriousFaults(page);
  await page.keyboard.press('Control+k');
  faults.push(...(await seriousFaults(page)));
  await page.keyboard.press('Escape');
  // Their colours are those of the page, so one theme does for the dialogs and the other for the other pages.
  for (const name of colorScheme === 'light' ? DIALOGS : []) {
    await map.run(name);
    await page.getByRole('dialog').waitFor();
    faults.push(...(await seriousFaults(page)));
    await page.keyboard.press('Escape');
  }
  for (const [user, path] of colorScheme === 'dark'
    ? [
        [{ url: site.url }, '/'],
        [owner, '/'],
        [owner, '/account'],
      ]
    : []) {
    const other = await openPage(user, path, { colorScheme });
    await other.getByRole('heading').first().waitFor();
    faults.push(...(await seriousFaults(other)));
  }
  expect(faults).toEqual([]);
});

it('the first load of the editor is under 500 kB gzipped, fonts included', async () => {
  const { owner, open } = await openTeam();
  const { page } = await open(owner);
  const addresses = await page.evaluate(() => performance.getEntries().map(({ name }) => name));
  const files = addresses.filter((address) => address.startsWith(owner.url) && !address.includes('/api/'));
  const sizes = await Promise.all(
    files.map(async (address) => gzipSync(await (await fetch(address)).arrayBuffer()).length),
  );
  expect(files.length).toBeGreaterThan(4);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(500_000);
});

it('the address follows the view, which goes to a coordinate, a feature or the layer; a failed load is tried again; and layers reorder', async () => {
  const { owner, path, open } = await openTeam([{ id: 'under', geometryType: 'POINT' }, PARCELS]);
  const map = await open(owner);
  const { page } = map;
  for (const [typed, center] of [
    ['1234,5; 67,25', '1234.5,67.25'],
    ['2', '10,0'],
  ]) {
    await page.keyboard.press('Control+g');
    await page.getByLabel('Coordinates or feature id').fill(typed);
    await page.keyboard.press('Enter');
    await expect.poll(() => page.url()).toContain(`?layer=parcels#${center},`);
  }
  await page.getByRole('heading', { name: 'East' }).waitFor();
  await map.run('Zoom to layer');
  await expect.poll(() => page.url()).toContain('#0,0,');
  await page.route('**/parcels/**', (route) =>
    route.fulfill({ status: 429, contentType: 'application/problem+json', json: { detail: 'Too busy.' } }),
  );
  await page.goto(page.url().replace('#0,', '#9000,'));
  await map.sees('parcels could not be loaded here. Too busy.');
  await page.unrouteAll();
  await map.button('Try again').click();
  await page.getByText('could not be loaded').waitFor({ state: 'detached' });
  await map.button('under').dragTo(map.button('parcels'));
  await expect.poll(async () => (await owner.get(path)).layers.map(({ id }) => id)).toEqual(['under', 'parcels']);
});

it('XYZ and WMS backgrounds draw under the layers, once they are switched on', async () => {
  const asked = [];
  const tiles = createServer(({ url }, response) => {
    asked.push(url);
    const colour = url.startsWith('/wms') ? '#0000ff' : '#ff0000';
    response.setHeader('content-type', 'image/svg+xml');
    response.end(
      `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0z" fill="${colour}"/></svg>`,
    );
  }).listen(0, '127.0.0.1');
  await once(tiles, 'listening');
  onTestFinished(() => void tiles.close());
  const address = `http://127.0.0.1:${tiles.address().port}`;
  const { id, owner } = await createProjectOn(await sharedSite(), [PARCELS]);
  const center = [500_000, 5_500_000];
  const map = await openMap(owner, id, { center, resolution: 2, expectErrors: [new RegExp(`^Asked for ${address}`)] });
  for (const [type, path, colour] of [
    ['XYZ tiles', '/{z}/{x}/{y}.png', '#ff0000'],
    ['WMS', '/wms?request=GetCapabilities&map=a', '#0000ff'],
  ]) {
    await map.run('Add XYZ or WMS background');
    await map.page.getByLabel('Type').selectOption(type);
    await map.page.getByLabel('Address').fill(address + path);
    if (type === 'WMS') await map.page.getByRole('textbox', { name: 'Layers' }).fill('photo');
    await map.page.keyboard.press('Enter');
    await expect.poll(() => map.shows(colour, center)).toBe(true);
  }
  expect(asked.at(-1)).toMatch(/^\/wms\?map=a&REQUEST=GetMap.*LAYERS=photo.*CRS=EPSG%3A25832/);
  await map.button('Background').click();
  await map.page.getByRole('menuitemcheckbox', { name: 'No background' }).click();
  await expect.poll(() => map.shows('#0000ff', center)).toBe(false);
});

it('a layer that is too dense to load is drawn as an overview, in another CRS too, and follows commits', async () => {
  const layer = {
    ...PARCELS,
    geometryType: 'POINT',
    crs: 'EPSG:25832',
    style: { type: 'single', symbol: { fill: '#00aa00' } },
  };
  const { id, owner, commit } = await createProjectOn(await sharedSite(), [layer], { crs: 'EPSG:3857' });
  const add = (x, y) => ({ op: 'insert', layer: 'parcels', geometry: `POINT (${500_000 + x} ${y})` });
  await commit(Array.from({ length: 125 * 125 }, (_, at) => add(at % 125, Math.floor(at / 125))));
  const onMap = (x, y) => [1_001_875.4 + x, y * 1.007];
  const map = await openMap(owner, id, { center: onMap(60, 60), resolution: 1, expectErrors: [/ERR_FAILED/] });
  await map.sees('is shown as an overview');
  await expect.poll(() => map.shows('#00aa00', onMap(100, 100))).toBe(true);
  expect(await map.shows('#00aa00', onMap(200, 100))).toBe(false);
  // The first request after the commit is lost on its way.
  await map.page.route('**/overview/tiles', (route) => route.abort(), { times: 1 });
  await commit([-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => add(200 + x, 100 + y))));
  await expect.poll(() => map.shows('#00aa00', onMap(200, 100))).toBe(true);
  await map.page.goto(map.page.url().replace(/,1$/, ',0.02'));
  await map.sees('Click a feature of parcels to select it');
});

it('a browser that is too old is told which ones work', async () => {
  const page = await openPage({ url: (await sharedSite()).url }, '/');
  await page.addInitScript(() => delete HTMLElement.prototype.popover);
  await page.reload();
  expect(await page.getByRole('alert').innerText()).toContain('Firefox 125');
});
