import { expect, it } from 'vitest';
import { PARCELS } from '../apps/server/src/testing/test-project.ts';
import { EAST, openTeam, WEST } from './teamwork/team.ts';

const FIELDS = [
  { name: 'name', type: 'text' },
  { name: 'value', type: 'integer', min: 0 },
  { name: 'built', type: 'date' },
  { name: 'seen', type: 'datetime' },
];
const LOTS = { ...PARCELS, fields: FIELDS };
const update = (id, properties) => [{ op: 'update', layer: 'parcels', id, properties }];

it('a broken value is named, stops a save, outlives a reload, and never empties the stored one', async () => {
  const { owner, open, read, commit } = await openTeam([LOTS]);
  await commit(update(1, { built: '2020-01-01', seen: '2020-01-01T20:00:00Z' }));
  const map = await open(owner, { timezoneId: 'America/Los_Angeles' });
  const { page } = map;
  const input = (name, within = map.panel('Inspector')) => within.getByRole('textbox', { name });
  await map.run('Toggle editing');
  await map.click(WEST);
  await input('built').fill('04/31/2024');
  await map.click(EAST);
  await page.keyboard.press('Control+s');
  await map.sees('Not saved. "built" cannot be 04/31/2024: there is no such day.');
  await page.getByRole('heading', { name: 'West' }).waitFor();
  expect(await page.getByText('No unsaved edits').count()).toBe(0);

  await page.reload();
  await expect.poll(() => input('built').inputValue()).toBe('04/31/2024');
  await input('built').press('Escape');
  await map.holds(0);
  await input('seen').fill('2024-05-17 14:30');
  await page.keyboard.press('Enter');
  await map.run('Review changes');
  await map.sees('2020-01-01 12:00:00 → 2024-05-17 14:30:00');

  await map.run('Edit attributes');
  const form = page.getByRole('dialog');
  await input('seen', form).fill('2024-06-01');
  await page.keyboard.press('Enter');
  await form.getByText('"seen" takes a date and a time').waitFor();
  await input('seen', form).fill('2024-06-01 08:00');
  await page.keyboard.press('Control+s');
  await map.holds(0);
  await page.keyboard.press('Backspace');
  await map.sees('"Delete selected" takes its key only on the map.');
  expect((await read())[0].properties).toMatchObject({ built: '2020-01-01', seen: '2024-06-01T15:00:00Z' });

  await map.run('Fields');
  await map.button('Change value').click();
  for (const [text, fault] of [
    ['10,000', 'Type 10000 or 10'],
    ['60 m', '"Most" takes a number'],
  ]) {
    await page.getByLabel('Most').fill(text);
    await map.button('Apply').click();
    await map.sees(fault);
  }
});

it('a sketch and its docked form outlive a reload, Esc, signing out and a lock', async () => {
  const { owner, path, open, read } = await openTeam([LOTS]);
  const map = await open(owner, { viewport: { width: 1280, height: 720 } });
  const { page } = map;
  const form = page.getByRole('dialog', { name: 'New feature in parcels' });
  const name = form.getByRole('textbox', { name: 'name' });
  const frame = await page.getByRole('application').boundingBox();
  await map.run('Toggle editing', 'Add polygon feature');
  await map.click([-10, 15], [10, 15], [10, 25], [-10, 25]);
  await page.reload();
  await map.button('1 unfinished').waitFor();
  await page.keyboard.press('Enter');
  await name.fill('North');
  expect(await page.getByRole('application').boundingBox()).toEqual(frame);
  expect((await form.boundingBox()).x).toBeGreaterThanOrEqual(frame.x + frame.width);

  await map.click(WEST);
  await page.keyboard.press('e');
  await map.sees('Finish or cancel "New feature in parcels" first.');
  await page.keyboard.press('Escape');
  await form.waitFor({ state: 'detached' });
  await page.keyboard.press('Control+z');
  expect(await name.inputValue()).toBe('North');

  const cookies = await page.context().cookies();
  await page.context().clearCookies();
  await page.reload();
  await map.button('Sign in').waitFor();
  await page.context().addCookies(cookies);
  await page.reload();
  expect(await name.inputValue()).toBe('North');

  await owner.patch(`${path}/layers/parcels`, { readOnly: true });
  await form.getByText('What you have typed is kept.').waitFor();
  await owner.patch(`${path}/layers/parcels`, { readOnly: false });
  await map.button('OK').click();
  await page.getByRole('heading', { name: 'North (new)' }).waitFor();
  await page.keyboard.press('Control+s');
  await map.holds(0);
  expect((await read())[2].geometry).toBe('POLYGON ((-10 15, 10 15, 10 25, -10 25, -10 15))');
});

it('dialogs follow a teammate, and what was typed over their change is a conflict', async () => {
  const { owner, open, commit } = await openTeam([LOTS]);
  const map = await open(owner, { viewport: { width: 820, height: 1100 } });
  const { page } = map;
  const dialog = page.getByRole('dialog');
  await map.run('Toggle editing', 'Select all features');
  await map.sees('1 of 2 selected');
  await map.run('Merge selected features');
  await dialog.waitFor();
  const frame = await page.getByRole('application').boundingBox();
  expect((await dialog.boundingBox()).y).toBeGreaterThanOrEqual(frame.y + frame.height);
  await commit(update(1, { name: 'Weir' }));
  await expect.poll(() => dialog.getByLabel('Merged name').inputValue()).toBe('Weir');
  await map.button('OK').click();
  await map.sees(/eleted 1 feature, changed 1 feature/);
  await map.button('Undo', page.locator('.toasts')).click();
  await map.holds(0);

  await map.run('Deselect features from all layers');
  await map.click(WEST);
  await page.keyboard.press('F2');
  await dialog.getByRole('textbox', { name: 'name' }).fill('Mine');
  await commit(update(1, { name: 'Theirs', value: 7 }));
  await dialog.getByText('Someone has changed this to "Theirs" meanwhile.').waitFor();
  expect(await dialog.getByRole('textbox', { name: 'value' }).inputValue()).toBe('7');
  await page.keyboard.press('Control+s');
  await page.locator('dialog:modal').getByText('Theirs', { exact: true }).first().waitFor();
});

it('numbers that are typed for the map are read whole, and keys mean the same on other keyboards', async () => {
  const { owner, open, read } = await openTeam([LOTS, { id: 'fences', geometryType: 'COMPOUNDCURVE', fields: [] }]);
  const map = await open(owner, { layer: 'fences' });
  const { page } = map;
  await page.addInitScript(() => Object.defineProperty(navigator, 'platform', { value: 'MacIntel' }));
  await page.reload();
  await map.ready();
  await map.run('Toggle editing', 'Add line feature');
  await map.click([-30, 15]);
  await page.keyboard.type('d1,250');
  await page.keyboard.press('Enter');
  await map.sees('Type 1250 or 1.25');
  await page.keyboard.press('Escape');
  await page.keyboard.type('d10a45d30m');
  await page.keyboard.press('Enter');
  expect(await page.getByRole('textbox', { name: 'Angle' }).inputValue()).toBe('45.5');
  expect(await page.getByRole('textbox', { name: 'Distance' }).inputValue()).toBe('10');
  await page.keyboard.press('Escape');
  await page.keyboard.type('x-20');
  await page.keyboard.press('Tab');
  await page.keyboard.type('15');
  await page.keyboard.press('Shift+Enter');
  await page.keyboard.press('Shift+G');
  await map.click([-2, 15]);
  await page.mouse.move(...(await map.pixel([-11, 19])));
  await page.getByRole('textbox', { name: 'Radius' }).fill('15');
  await page.keyboard.press('Enter');
  await page.keyboard.down('Control');
  await map.click([20, 25]);
  await page.keyboard.up('Control');
  await map.holds(1);

  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.evaluate(() => navigator.clipboard.writeText('LINESTRING (1 2, 3 4)'));
  await page.evaluate(() => Object.defineProperty(navigator, 'clipboard', { value: undefined }));
  const keyboard = await page.context().newCDPSession(page);
  await keyboard.send('Input.dispatchKeyEvent', {
    type: 'rawKeyDown',
    key: 'м',
    code: 'KeyV',
    windowsVirtualKeyCode: 86,
    modifiers: 2,
  });
  await map.holds(2);
  await map.run('Save layer edits');
  await map.holds(0);
  expect((await read('fences')).map(({ geometry }) => geometry)).toEqual([
    'COMPOUNDCURVE ((-30 15, -20 15), CIRCULARSTRING (-20 15, -11 18, -2 15))',
    'COMPOUNDCURVE ((1 2, 3 4))',
  ]);
});
