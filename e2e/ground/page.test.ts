import { expect, it } from 'vitest';
import { box, readLots } from '../../apps/server/src/testing/ground.ts';
import { PARCELS } from '../../apps/server/src/testing/test-project.ts';
import { AFTER_COLOUR, ERROR_COLOUR } from '../../apps/web/src/workspace/colours.ts';
import { DATABASES, sharedSite } from '../support/site.ts';
import { EAST, openTeam, rename, WEST } from '../teamwork/team.ts';

const layer = 'parcels';
const RULES = [
  { id: 'apart', type: 'noOverlap' },
  { id: 'whole', type: 'noGaps' },
];
const FIELDS = [PARCELS.fields[0], { name: 'value', type: 'integer', splitPolicy: 'ratio', mergePolicy: 'sum' }];

async function setUp(rules = []) {
  const team = await openTeam([{ ...PARCELS, fields: FIELDS, rules }]);
  await team.commit([1, 2].map((id) => ({ op: 'update', layer, id, properties: { value: 1000 } })));
  const lots = async () => (await readLots(team.owner, team.path, layer)).map(({ area, value }) => `${area} ${value}`);
  return { ...team, lots };
}

async function stroke(map, command, ...places) {
  await map.run(command);
  await map.click(...places);
  await map.rightClick(places.at(-1));
}

async function addLot(map, ...corners) {
  await stroke(map, 'Add polygon feature', ...corners);
  await map.page.getByRole('dialog').getByLabel('name', { exact: true }).fill('North');
  await map.page.keyboard.press('Enter');
}

const OVER_EAST = [
  [4, 6],
  [16, 6],
  [16, 20],
  [4, 20],
];

it('an admin adds the rules of a parcel map, sees the old breaches, and has them all fixed', async () => {
  const { owner, path, open, commit, lots } = await setUp();
  await commit([box(-20, 9, 0, 20), box(0, 9.5, 20, 20)].map((geometry) => ({ op: 'insert', layer, geometry })));
  const ana = await open(owner);
  await ana.run('Layer settings');
  await ana.button('Add the rules of a parcel map').click();
  await ana.sees('2 breaches now');
  await ana.sees('The saved features keep it.');
  await ana.button('Tolerance and filter').click();
  const condition = ana.page.getByRole('dialog').getByRole('listitem').first();
  await condition.getByRole('combobox', { name: 'Field' }).selectOption('value');
  await condition.getByRole('textbox', { name: 'Value' }).pressSequentially('250,000');
  await ana.button('Tolerance and filter').click();
  await ana.button('Apply').click();
  await expect.poll(() => ana.page.getByText(/250000 or 250/).count()).toBe(2);
  await condition.getByRole('textbox', { name: 'Value' }).fill('');
  await ana.button('Apply').click();
  await ana.page.getByRole('dialog').waitFor({ state: 'detached' });
  await expect
    .poll(async () => (await owner.get(`${path}/layers/${layer}`)).rules.map(({ type }) => type))
    .toEqual(expect.arrayContaining(['noOverlap', 'noGaps']));

  await ana.run('Check layer');
  const group = ana.panel('Overlaps in parcels');
  await expect
    .poll(() => group.getByRole('listitem').allInnerTexts())
    .toEqual(['20 m²', '10 m²'].map((amount) => expect.stringContaining(amount)));
  await ana.button('Fix all', group).click();
  await ana.holds(1);
  await ana.sees('No problems in parcels');
  await ana.run('Save layer edits');
  await ana.holds(0);
  expect(await lots()).toEqual(['400 1000', '400 1000', '200 null', '200 null']);
});

it('a breach is painted as it is made, stops the save, outlasts a reload, and is fixed with one click', async () => {
  const { colleague, open, lots } = await setUp(RULES);
  const ben = await open(colleague);
  await ben.run('Toggle editing');
  await addLot(ben, ...OVER_EAST);
  await ben.sees('48 m²');
  await ben.run('Deselect features from all layers');
  await expect.poll(() => ben.shows(ERROR_COLOUR, [7, 10])).toBe(true);
  await ben.run('Save layer edits');
  await ben.sees('Not saved.');
  await ben.panel('Overlaps in parcels').getByText('Stops the save').waitFor();
  expect(await ben.page.getByText('Save with an exception').count()).toBe(0);
  await ben.page.reload();
  await ben.holds(1);
  await ben.button('Cut it out of North (new)').click();
  await ben.holds(2);
  await ben.run('Save layer edits');
  await ben.holds(0);
  expect(await lots()).toEqual(['400 1000', '400 1000', '120 null']);
});

it('an admin grants an exception with a reason, which the history shows', async () => {
  const { owner, open, lots } = await setUp(RULES);
  const ana = await open(owner);
  await ana.run('Toggle editing');
  await addLot(ana, ...OVER_EAST);
  await ana.run('Save layer edits');
  await ana.button('Save with an exception…').click();
  await ana.page.getByLabel('Reason for the exception').fill('Disputed <b>since</b> 1990');
  await ana.page.keyboard.press('Enter');
  await ana.holds(0);
  expect(await lots()).toEqual(['400 1000', '400 1000', '168 null']);
  await ana.run('Project history');
  await ana
    .panel('History')
    .getByRole('button', { name: /with an exception/ })
    .click();
  await ana.sees('Reason: Disputed <b>since</b> 1990');
});

it('rival splits both stand: the later author sees that at once, and each piece shows its parent', async () => {
  const { owner, colleague, open, lots } = await setUp();
  const ana = await open(owner);
  const ben = await open(colleague);
  for (const each of [ana, ben]) await each.run('Toggle editing');
  await ana.click(WEST);
  await stroke(ana, 'Split features', [-8, -14], [-8, 14]);
  await ben.click(WEST);
  await stroke(ben, 'Split features', [-24, 4], [4, 4]);
  await ben.holds(1);
  await ana.run('Save layer edits');
  await ben.sees('has changed the ground under “Split features”');
  await ben.run('Save layer edits');
  const dialog = ben.page.getByRole('dialog', { name: '1 conflict to settle' });
  await dialog
    .getByRole('table', { name: 'Done again' })
    .getByText(/^48.00.m²/)
    .waitFor();
  expect(await dialog.getByRole('radio', { name: 'Do mine again' }).isChecked()).toBe(true);
  await ben.page.keyboard.press('Enter');
  await ben.holds(0);
  expect((await lots()).sort()).toEqual(['112 280', '168 420', '400 1000', '48 120', '72 180']);

  await ana.run('Select features');
  await ana.click([-4, -3]);
  const inspector = ana.panel('Inspector');
  await inspector.getByText('Children').waitFor();
  await inspector.locator('.relatives', { hasText: 'Parents' }).getByRole('button').click();
  await inspector.getByText(/^168.00.m²/).waitFor();
});

it('a merge that is done again asks about the value that it would drop, and its author is told', async () => {
  const { owner, colleague, path, open, commit, lots } = await setUp();
  const ana = await open(owner);
  await ana.run('Toggle editing', 'Select all features');
  await ana.sees('of 2 selected');
  await ana.run('Merge selected features');
  await ana.page.getByRole('dialog').locator('button[type=submit]').click();
  await ana.holds(1);
  const split = { op: 'tool', layer, tool: 'splitFeatures', ids: [1], args: { blade: 'LINESTRING (-4 -11, -4 11)' } };
  await commit([split], colleague);
  await commit([{ op: 'update', layer, id: 3, properties: { name: 'Sold' } }], colleague);
  await ana.button('Review').waitFor();
  await ana.run('Save layer edits');
  await ana.sees('It replaces some of what they did');
  await ana.page.keyboard.press('Enter');
  await ana.page.getByRole('dialog').getByRole('cell', { name: 'Sold', exact: true }).waitFor();
  await ana.page.keyboard.press('Enter');
  await ana.holds(0);
  expect(await lots()).toEqual(['800 2000']);
  expect((await colleague.get(`${path}/notices`)).notices).toMatchObject([{ conflict: { id: 3, theirs: 'Sold' } }]);
});

it('a parcel that was merged away does not come back for a new name unless that is chosen', async () => {
  const { owner, colleague, open, commit, lots } = await setUp();
  const ana = await open(owner);
  await ana.run('Toggle editing');
  await rename(ana, EAST, 'Mine');
  await ana.holds(1);
  await commit([{ op: 'tool', layer, tool: 'merge', ids: [1, 2] }], colleague);
  await ana.run('Save layer edits');
  await ana.sees('has been merged with another');
  await ana.page.keyboard.press('Enter');
  await ana.panel('Edits that need you').waitFor();
  expect(await lots()).toEqual(['800 2000']);
});

it('a lot that was drawn offline with Avoid overlap is cut back to what was saved meanwhile', async () => {
  const { colleague, open, commit, lots } = await setUp();
  const ben = await open(colleague, { expectErrors: [/INTERNET_DISCONNECTED|WebSocket/] });
  await ben.run('Toggle editing', 'Avoid overlap on active layer');
  await addLot(ben, ...OVER_EAST);
  await ben.holds(1);
  await ben.page.context().setOffline(true);
  await commit([{ op: 'insert', layer, geometry: box(10, 10, 20, 30) }]);
  await ben.page.context().setOffline(false);
  await ben.page.reload();
  await ben.button('Review').waitFor();
  await expect.poll(() => ben.shows(AFTER_COLOUR, [10, 15])).toBe(true);
  await ben.button('Review').click();
  await ben.button('Apply', ben.page.getByRole('dialog')).click();
  await ben.button('Review').waitFor({ state: 'detached' });
  await ben.run('Save layer edits');
  await ben.holds(0);
  expect(await lots()).toEqual(['400 1000', '400 1000', '200 null', '60 null']);
});

it('bringing back a parcel that was merged away shows what is in the way', async () => {
  const { owner, open, commit, lots } = await setUp();
  await commit([{ op: 'tool', layer, tool: 'splitFeatures', ids: [1], args: { blade: 'LINESTRING (-4 -11, -4 11)' } }]);
  await commit([{ op: 'tool', layer, tool: 'merge', ids: [2, 3] }]);
  const ana = await open(owner);
  await ana.run('Project history');
  await ana
    .panel('History')
    .getByRole('button', { name: /Commit 3/ })
    .click();
  await ana.button('Revert').click();
  await ana.sees('Something is in the way. Feature 1 overlaps feature 2 by 80 m²');
  await ana.page.keyboard.press('Escape');
  expect(await lots()).toEqual(['320 800', '480 1200']);
});

it.each(DATABASES)('the demo town keeps its rules on the %s database', async (kind) => {
  const { admin } = await sharedSite(kind);
  const ruled = (await admin.get('/api/projects/town')).layers.filter(({ rules }) => rules?.length > 0);
  expect(ruled.map(({ id }) => id).sort()).toEqual(['buildings', 'parcels', 'roads']);
  for (const { id } of ruled) {
    const { findings, next } = await admin.post(`/api/projects/town/layers/${id}/check`);
    expect([findings, next]).toEqual([[], undefined]);
  }
});
