import { expect, it } from 'vitest';
import { openMap } from './support/map-page.ts';
import { createProjectOn, sharedSite } from './support/site.ts';

const FIELDS = [
  { name: 'name', type: 'text' },
  { name: 'value', type: 'integer', min: 0 },
  { name: 'use', type: 'text', values: ['arable', 'farm', 'home'] },
  { name: 'note', type: 'text' },
];

async function openTable(count) {
  const layers = ['lots', 'roads'].map((id) => ({ id, geometryType: 'POINT', fields: FIELDS }));
  const { id, owner, path, commit } = await createProjectOn(await sharedSite(), layers);
  const lot = (_, at) => ({
    op: 'insert',
    layer: 'lots',
    geometry: `POINT (${at} 0)`,
    properties: { name: `Lot ${at + 1}`, value: 1000 + at, note: at === 0 ? 'two\r\nlines' : null },
  });
  await commit(Array.from({ length: count }, lot));
  const map = await openMap(owner, id, { layer: 'lots', permissions: ['clipboard-read', 'clipboard-write'] });
  await map.run('Toggle editing', 'Open attribute table');
  return {
    owner,
    path,
    map,
    page: map.page,
    table: map.panel('Attribute table'),
    cell: (name) => map.page.getByRole('gridcell', { name, exact: true }),
    async keys(...keys) {
      for (const key of keys) await map.page.keyboard.press(key);
    },
    async saved() {
      await map.page.keyboard.press('Control+s');
      await map.holds(0);
      return (await owner.get(`${path}/layers/lots/features`)).features.map(({ properties }) =>
        Object.values(properties),
      );
    },
  };
}

it('cells are typed in, cleared, copied, pasted and filled as in a spreadsheet', async () => {
  const { map, page, cell, keys, saved } = await openTable(4);
  const paste = async (text) => {
    await page.evaluate((each) => navigator.clipboard.writeText(each), text);
    await keys('Control+v');
  };
  await cell('two lines').dblclick();
  await cell('Lot 1').click();
  await map.holds(0);

  await page.keyboard.type('Elm');
  await keys('Tab', '-', '5', 'Tab');
  await map.sees('"value" must be at least 0.');
  await keys('Escape', 'Backspace', 'Tab', 'Enter', 'ArrowDown', 'ArrowDown', 'Enter');
  await page.keyboard.type('home');
  await keys('Enter', 'ArrowUp', 'Shift+ArrowDown', 'Shift+ArrowDown', 'Control+d');
  await map.sees('Fill down: changed 2 features.');

  await cell('Lot 2').click();
  await cell('1002').click({ modifiers: ['Shift'] });
  await keys('Control+c');
  await map.sees('Copied 4 cells.');
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe('Lot 2\t1001\nLot 3\t1002');
  await cell('Lot 3').click();
  await paste('Oak\t7\r\nAsh\tmany\r\n');
  await map.sees('Nothing was changed. Row 2 of the range (feature 4)');
  await paste('a\nb\nc');
  await map.sees('the clipboard has 3 rows, and from here the table has 2');
  await paste('Oak\t7\r\nAsh\t8\r\n');
  await map.holds(6);

  await cell('Lot 2').click();
  await page.keyboard.type('Yew');
  expect(await saved()).toEqual([
    ['Elm', null, 'farm', 'two\r\nlines'],
    ['Yew', 1001, 'home', null],
    ['Oak', 7, 'home', null],
    ['Ash', 8, 'home', null],
  ]);

  const header = page.getByRole('columnheader', { name: 'name' });
  const before = await header.boundingBox();
  await page.mouse.move(before.x + before.width - 3, before.y + 10);
  await page.mouse.down();
  await page.mouse.move(before.x + before.width + 97, before.y + 10);
  await page.mouse.up();
  await page.reload();
  await map.ready();
  await map.run('Open attribute table');
  expect((await header.boundingBox()).width).toBe(before.width + 100);
});

it('what the table shows is what gets selected, and neither is lost on the way', async () => {
  const { map, page, table, cell, keys } = await openTable(306);
  const filter = async (field, test, value) => {
    await map.button('Filter').click();
    await page.getByLabel('Field', { exact: true }).selectOption(field);
    await page.getByLabel('Test').selectOption(test);
    await page.getByLabel('Value', { exact: true }).fill(value);
    await keys('Escape');
  };
  await filter('value', '<', '1,012');
  await table.getByText('No rows, as the filter cannot be read.').waitFor();
  await filter('id', '≤', '12');
  for (const layer of ['roads', 'lots']) await map.button(layer).click();
  await table.getByText('12 rows').waitFor();
  await keys('Control+a');
  await table.getByText('12 selected').waitFor();
  await keys('Shift+F2');
  await page.getByRole('dialog').getByRole('textbox', { name: 'note' }).fill('x');
  await keys('Enter');
  await map.sees('Changed 12 features.');

  await filter('id', '≤', '');
  await table.getByText('306 rows').waitFor();
  await cell('Lot 2').click();
  await cell('Lot 5').click({ modifiers: ['Shift'] });
  await table.getByText('4 selected').waitFor();
  await keys('Shift+F2');
  await page.getByRole('dialog', { name: 'Edit 4 features of lots' }).waitFor();
  await keys('Escape');

  await table.getByLabel('Show', { exact: true }).selectOption('Selected');
  await table.getByText('4 rows').waitFor();
  await cell('Lot 3').dblclick();
  await keys('End', '0', 'Enter', 'F3');
  await page.getByRole('dialog').getByLabel('Value').fill('nobody');
  await keys('Enter');
  await map.sees('No feature matches.');
  await map.button('Cancel').click();
  await map.holds(2);
  await table.getByText('4 rows, 4 selected').waitFor();

  await table.getByLabel('Show', { exact: true }).selectOption('All features');
  await table.getByText('306 rows').waitFor();
  await cell('Lot 4').click();
  for (const _ of ['ascending', 'descending']) await map.button('name', table).click();
  await cell('Lot 304').click({ modifiers: ['Shift'] });
  await table.getByText('301 selected').waitFor();
});

it('a command does not act on the old selection while the new one is on its way', async () => {
  const { map, page, table, cell, keys } = await openTable(3);
  await cell('Lot 1').click();
  const waiting = [];
  await page.route('**/features/ids', (route) => waiting.push(route));
  await keys('Control+a');
  await map.button('Delete selected', table).click({ force: true });
  await map.sees('The selection is still loading.');
  await waiting[0].continue();
  await table.getByText('3 rows, 3 selected').waitFor();
  await map.holds(0);
});

it('Space and Enter do not press a clicked button again, and a save names the layers that it leaves', async () => {
  const { map, page, cell, keys } = await openTable(3);
  for (const name of ['Lot 1', 'Lot 2']) {
    await cell(name).click();
    await keys('Backspace');
  }
  await map.holds(2);
  await map.button('Undo').click();
  await keys('Space', 'Enter');
  await map.holds(1);

  await map.button('roads').click();
  await map.run('Toggle editing', 'Add point feature');
  await map.click([5, 5]);
  await map.button('OK', page.getByRole('dialog')).click();
  await keys('Control+s');
  await map.sees('"lots" still has unsaved edits.');
  await map.button('Save all layers').click();
  await map.holds(0);
});

it('the rest of a word runs no commands when its cell has gone from under it', async () => {
  const { map, page, cell, keys, owner, path } = await openTable(2);
  await cell('Lot 1').click();
  await page.keyboard.type('Old ');
  await owner.post(`${path}/layers/lots/fields`, { name: 'added', type: 'text' });
  await page.getByRole('columnheader', { name: 'added' }).waitFor();
  await keys('t', 'r', 'e', 'e', 'Enter');
  await map.sees('What you were typing in has closed');
  await map.holds(1);
  expect(await page.getByRole('dialog').count()).toBe(0);
  expect((await owner.get(path)).head).toBe(1);
});
