import { expect, it } from 'vitest';
import { PARCELS } from '../apps/server/src/testing/test-project.ts';
import { openMap } from './support/map-page.ts';
import { createProjectOn, sharedSite } from './support/site.ts';
import { EAST, openTeam, WEST } from './teamwork/team.ts';

it('the table pages, sorts, filters and edits thousands of rows, with its selection on the map', async () => {
  const { id, owner, path, commit } = await createProjectOn(await sharedSite(), [
    { ...PARCELS, geometryType: 'POINT' },
  ]);
  const rows = Array.from({ length: 3000 }, (_, at) => ({
    geometry: `POINT (${at * 10} 0)`,
    properties: { name: `Lot ${at}`, height: at % 100 },
  }));
  await commit(rows.map((row) => ({ op: 'insert', layer: 'parcels', ...row })));
  const map = await openMap(owner, id);
  const { page } = map;
  const table = map.panel('Attribute table');
  const cell = (name) => page.getByRole('gridcell', { name, exact: true });
  await map.run('Toggle editing', 'Open attribute table');
  await table.getByText('3,000 rows').waitFor();
  await cell('Lot 1').click();
  await expect.poll(() => map.shows('#f5a300', [11, 0])).toBe(true);
  await page.keyboard.press('End');
  await page.getByRole('heading', { name: 'Lot 2999' }).waitFor();
  expect(await table.getByRole('row').count()).toBeLessThan(15);

  await page.keyboard.press('Enter');
  await page.keyboard.type('The last');
  // A teammate's commit moves the row, and scrolling then takes it out of view.
  await commit([{ op: 'delete', layer: 'parcels', id: 1 }]);
  await table.getByText('2,999 rows').waitFor();
  await page.keyboard.type(' lot');
  await cell('Lot 2998').hover();
  await page.mouse.wheel(0, -2000);
  await map.holds(1);
  await table.getByLabel('Search the table').fill('last');
  await table.getByText('1 row,').waitFor();
  expect(await cell('The last lot').getAttribute('class')).toMatch(/warning/);
  await table.getByLabel('Search the table').fill('');
  await map.button('Filter').click();
  await page.getByLabel('Field', { exact: true }).selectOption('height');
  await page.getByLabel('Test').selectOption('≥');
  await page.getByLabel('Value', { exact: true }).fill('98');
  await page.keyboard.press('Escape');
  await table.getByText('60 rows').waitFor();
  for (const _ of ['ascending', 'descending']) await map.button('height', table).click();

  await cell('Lot 199').waitFor();
  await cell('Lot 98').waitFor({ state: 'detached' });
  await cell('Lot 99').click();
  await cell('Lot 299').click({ modifiers: ['Shift'] });
  await table.getByText('3 selected').waitFor();
  await map.run('Modify attributes of selected features');
  await page.getByRole('dialog').getByRole('textbox', { name: 'height' }).fill('1,5');
  await page.keyboard.press('Enter');
  await table.getByText('57 rows').waitFor();
  await map.run('Select features by value');
  await page.getByRole('dialog').getByLabel('Value').fill('The last lot');
  await page.keyboard.press('Enter');
  await map.sees('1 feature matched');

  await map.run('Undo/Redo panel');
  await map.button('Before your unsaved edits').click();
  await map.holds(0);
  await map.button('Edit attributes of 3 features').click();
  await map.run('Save for all layers');
  await map.holds(0);
  const filter = { field: 'height', op: 'equals', value: 1.5 };
  expect((await owner.post(`${path}/layers/parcels/features/ids`, { filter })).ids).toEqual([100, 200, 300]);
});

it('features go through the system clipboard to another layer, and WKT comes in from outside', async () => {
  const { owner, open, read } = await openTeam([
    PARCELS,
    { id: 'fences', geometryType: 'LINESTRING', fields: [{ name: 'name', type: 'text' }] },
  ]);
  const map = await open(owner, { permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = map;
  await map.click(EAST);
  await page.keyboard.press('Control+c');
  await map.sees('Copied 1 feature');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    'wkt_geom,name,height\n"POLYGON ((0 -10, 20 -10, 20 10, 0 10, 0 -10))",East,',
  );
  await map.button('fences').click();
  await map.run('Toggle editing');
  await page.keyboard.press('Control+v');
  await map.holds(1);
  await page.evaluate(() => navigator.clipboard.writeText('LINESTRING (1 2, 3 4)'));
  await map.run('Paste features');
  await map.holds(2);
  await map.run('Save layer edits');
  await map.holds(0);
  expect((await read('fences')).map(({ geometry, properties }) => [geometry, properties.name])).toEqual([
    ['LINESTRING (0 -10, 20 -10, 20 10, 0 10, 0 -10)', 'East'],
    ['LINESTRING (1 2, 3 4)', null],
  ]);
});

it('a field is added, renamed and dropped, and a style by category has a legend that hides classes', async () => {
  const { owner, path, open, read } = await openTeam();
  const map = await open(owner);
  const { page } = map;
  await map.run('Fields');
  await map.button('New field').click();
  await page.keyboard.type('use');
  await page.getByLabel('Allowed values').fill('farm\nhome');
  await map.button('Add field').click();
  await map.button('Change use').click();
  await page.getByRole('dialog', { name: 'Field use' }).getByLabel('Name').fill('Land use');
  await page.keyboard.press('Enter');
  await map.button('Delete height').click();
  await map.button('Delete field').click();
  await map.button('Delete height').waitFor({ state: 'detached' });
  await map.button('Done').click();
  await map.run('Toggle editing');
  await map.click(WEST);
  await page.getByLabel('Land use').selectOption('farm');
  await map.run('Save layer edits', 'Deselect features from all layers');
  await map.sees('Saved as commit');
  expect((await read())[0].properties).toEqual({ name: 'West', 'Land use': 'farm' });

  await map.run('Layer styling');
  await page.getByLabel('Type').selectOption('Categorized');
  await page.getByLabel('By field').selectOption('Land use');
  await page.getByLabel('Colour of farm').fill('#00aa00');
  await page.getByLabel('Opacity').fill('100');
  await map.button('Apply').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await expect.poll(() => map.shows('#00aa00', WEST)).toBe(true);
  await map.panel('Layers').getByRole('checkbox', { name: 'farm' }).uncheck();
  await expect.poll(() => map.shows('#00aa00', WEST)).toBe(false);
  const { style } = await owner.get(`${path}/layers/parcels`);
  expect(style.symbol.stroke).toBe('#2b343a');
  expect(style.classes).toEqual([
    { value: 'farm', symbol: { fill: '#00aa00ff' } },
    { value: null, symbol: expect.anything() },
  ]);
});
