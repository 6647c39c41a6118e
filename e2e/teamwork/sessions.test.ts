import { readFile } from 'node:fs/promises';
import { expect, it, onTestFinished } from 'vitest';
import { PARCELS } from '../../apps/server/src/testing/test-project.ts';
import { ownSite } from '../support/site.ts';
import { EAST, openTeam, rename, WEST } from './team.ts';

it('a teammate is warned, joins the session, undoes only their own edit, follows the view and saves for both', async () => {
  const { owner, colleague, open, names } = await openTeam();
  const ana = await open(owner);
  const ben = await open(colleague);
  await ana.run('Toggle editing');
  await rename(ana, WEST, 'West by Ana');
  await ana.holds(1);

  await ben.run('Team and edit sessions', 'Toggle editing');
  await ben.panel('Team').getByText('1 unsaved edit in').waitFor();
  await ben.click(WEST);
  await ben.sees(`${owner.username} has unsaved changes to West`);
  await ben.button('Join', ben.panel('Team')).click();
  await ben.holds(1);
  expect(await ben.button('Join them').count()).toBe(0);
  await rename(ben, EAST, 'East by Ben');
  await ana.holds(2);
  await rename(ana, WEST, 'West again');
  await ben.holds(3);
  await ben.page.keyboard.press('Control+z');
  await ana.holds(2);

  await ben.run('Review changes');
  await ben.panel('Review changes').getByText('West again', { exact: true }).waitFor();
  await ben.page.getByLabel('Commit message').fill('Together');
  await ben.page.keyboard.press('Enter');
  await ana.holds(0);
  expect(await names()).toEqual(['West again', 'East']);

  await ben.button(`Follow ${owner.username}`).click();
  await ana.run('Zoom out');
  await expect.poll(() => ben.page.url()).toMatch(/#0,0,0.25$/);
  await ben.button('Leave').click();
  await ben.page.getByText('You are in the edit session').waitFor({ state: 'detached' });
});

it('a group fails to save as one, says where, and saves once that is corrected', async () => {
  const houses = {
    id: 'houses',
    name: 'Houses',
    geometryType: 'POINT',
    fields: [{ name: 'name', type: 'text', unique: true }],
  };
  const { owner, open, names, commit } = await openTeam(
    [PARCELS, houses].map((layer) => ({ ...layer, transactionGroup: 'Cadastre' })),
  );
  await commit([{ op: 'insert', layer: 'houses', geometry: 'POINT (15 5)', properties: { name: 'Taken' } }]);
  const ana = await open(owner);
  await ana.run('Toggle editing');
  await rename(ana, WEST, 'Built on');
  await ana.button('Houses').click();
  await ana.run('Add point feature');
  await ana.click(WEST);
  await ana.page.getByRole('dialog').getByLabel('name').fill('Taken');
  await ana.page.keyboard.press('Enter');
  await ana.holds(2);

  await ana.run('Save layer edits');
  const problem = ana.panel('Review changes').getByRole('alert');
  expect(await problem.innerText()).toMatch(/Houses: Taken \(new\)[\s\S]*"name"/);
  expect(await names()).toEqual(['West', 'East']);

  await problem.getByRole('button').click();
  await ana.panel('Inspector').getByRole('textbox', { name: 'name' }).fill('Free');
  await ana.page.keyboard.press('Control+s');
  await ana.holds(0);
  expect([await names(), await names('houses')]).toEqual([
    ['Built on', 'East'],
    ['Taken', 'Free'],
  ]);
});

it('editing goes on offline, says what the server lacks, and syncs on return', async () => {
  const { owner, path, open, names, commit } = await openTeam();
  const ana = await open(owner, { expectErrors: [/ERR_INTERNET_DISCONNECTED/] });
  await ana.run('Toggle editing');
  await ana.page.context().setOffline(true);
  await ana.sees('Offline');
  await rename(ana, WEST, 'In the field');
  await ana.sees('Offline · 1 change only in this browser');
  await ana.run('Save layer edits');
  await ana.sees('Not saved: the server cannot be reached');
  expect((await owner.get(`${path}/sessions`)).sessions).toEqual([]);
  await commit([{ op: 'update', layer: 'parcels', id: 2, properties: { name: 'At the office' } }]);

  await ana.page.context().setOffline(false);
  await ana.holds(1);
  await ana.click(EAST);
  await ana.page.getByRole('heading', { name: 'At the office' }).waitFor();
  await ana.run('Save layer edits');
  await ana.holds(0);
  expect(await names()).toEqual(['In the field', 'At the office']);
});

it('edits survive a killed server and a closed tab, whether the server had them or not', async () => {
  const site = await ownSite();
  onTestFinished(() => site.stop());
  const { owner, open, names } = await openTeam([PARCELS], site);
  const ana = await open(owner, { expectErrors: [/ERR_CONNECTION|WebSocket connection/] });
  await ana.run('Toggle editing');
  await rename(ana, WEST, 'Acknowledged');
  await ana.holds(1);
  await site.stop('SIGKILL');
  await rename(ana, EAST, 'Never sent');
  await ana.sees('1 change only in this browser');
  const address = ana.page.url();
  await ana.page.goto('about:blank');

  await site.start();
  await ana.page.goto(address);
  await ana.holds(2);
  await ana.run('Save layer edits');
  await ana.holds(0);
  expect(await names()).toEqual(['Acknowledged', 'Never sent']);
});

it('an admin locks a layer under an editor, whose edits stay and export as a batch, then discards the session', async () => {
  const { owner, colleague, path, open, names } = await openTeam();
  const ana = await open(owner);
  const ben = await open(colleague);
  await ben.run('Toggle editing');
  await rename(ben, WEST, 'Locked in');
  await ben.holds(1);
  await ana.run('Layer capabilities');
  const readOnly = ana.page.getByRole('checkbox', { name: 'read-only' });
  await readOnly.click();
  await ben.sees('Your edits are kept, but cannot be saved');
  const [file] = await Promise.all([ben.page.waitForEvent('download'), ben.button('Export them').click()]);
  const batch = await readFile(await file.path(), 'utf8');
  await ben.page.close();

  await readOnly.click();
  await ana.button('Done').click();
  await ana.run('Team and edit sessions');
  await ana.sees('Left open');
  await ana.button('Discard').click();
  await ana.button('Discard', ana.page.getByRole('dialog')).click();
  await expect.poll(async () => (await owner.get(`${path}/sessions`)).sessions).toEqual([]);
  await colleague.post(`${path}/commits`, batch);
  expect(await names()).toEqual(['Locked in', 'East']);
});

it('of two simultaneous edits in one session, one is set aside for its author to restore', async () => {
  const { owner, open, names } = await openTeam();
  const tabs = [await open(owner, { expectErrors: [/ERR_INTERNET_DISCONNECTED/] }), await open(owner)];
  for (const tab of tabs) await tab.run('Toggle editing');
  await tabs[0].page.context().setOffline(true);
  await tabs[0].sees('Offline');
  for (const [at, tab] of tabs.entries()) await rename(tab, WEST, `Tab ${at}`);
  await tabs[1].holds(1);
  await tabs[0].page.context().setOffline(false);
  await tabs[0].sees('“Change name” was set aside');
  await tabs[0].button('Restore', tabs[0].panel('Edits that need you')).click();
  await tabs[1].page.getByRole('heading', { name: 'Tab 0' }).waitFor();
  await tabs[1].run('Save layer edits');
  await expect.poll(names).toEqual(['Tab 0', 'East']);
});
