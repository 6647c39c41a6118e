import { expect, it } from 'vitest';
import { Client, signIn } from '../../apps/server/src/testing/client.ts';
import { uniqueName } from '../../apps/server/src/testing/test-server.ts';
import { MapPage } from '../support/map-page.ts';
import { openPage } from '../support/pages.ts';
import { ADMIN_PASSWORD } from '../support/server-process.ts';
import { sharedSite } from '../support/site.ts';
import { openTeam } from './team.ts';

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

it('a newcomer signs in, makes a project and a layer, and saves a first feature', async () => {
  const site = await sharedSite();
  const user = await site.addUser();
  const name = uniqueName('wells');
  const page = await openPage({ url: site.url }, '/');
  await page.getByLabel('Username').fill(user.username);
  await page.getByLabel('Password').fill('a wrong one');
  await page.keyboard.press('Enter');
  await page.getByText('password is wrong').waitFor();
  await page.getByLabel('Password').fill(ADMIN_PASSWORD);
  await page.keyboard.press('Enter');

  await press(page, 'New project');
  await page.keyboard.type(name);
  await page.getByLabel('Map CRS').fill('ETRS89 UTM zone 32N');
  await page.getByRole('button', { name: /EPSG:25832/ }).click();
  await press(page, 'Create project');
  const map = await new MapPage(page, [0, 0], 40_000).ready();
  await page.getByRole('menuitem', { name: 'New layer' }).click();
  await page.keyboard.type('Wells');
  await page.getByLabel('Geometry').selectOption('Point');
  await press(page, 'Create layer');
  await press(page, 'Edit this layer');
  await map.run('Add point feature');
  await map.click([400_000, 5_000_000]);
  await page.getByRole('dialog').waitFor();
  await page.keyboard.type('<b>Old well</b>\n');
  await map.run('Toggle editing');
  await press(page, 'Save');
  await map.holds(0);
  const { features } = await user.get(`/api/projects/${name}/layers/wells/features`);
  expect(features).toMatchObject([{ geometry: { type: 'Point' }, properties: { name: '<b>Old well</b>' } }]);
});

it('an invitation makes an account, whose open browser follows each change of its role', async () => {
  const { server, open } = await openTeam();
  const admin = await open(server.admin);
  await admin.run('Members and invitations');
  await press(admin.page, 'Create invitation link');
  const link = await admin.page.getByLabel('Invitation link').inputValue();
  const page = await openPage({ url: server.url }, link);
  const name = uniqueName('guest');
  await page.getByLabel('Username').fill(name);
  await page.getByLabel('Password').fill('a long password');
  await page.keyboard.press('Enter');
  await press(page, 'Edit this layer');

  await admin.page.getByLabel(`Role of ${name}`).selectOption('viewer');
  await page.getByText('Viewers cannot edit').waitFor();
  await press(admin.page, `Remove ${name}`);
  await press(admin.page, 'Remove');
  await page.getByText('no longer a member').waitFor();
  await page.goto(link);
  expect(await page.getByRole('alert').innerText()).toMatch(/was used/);
});

it('a token works until it is revoked, and a password is changed by its owner or reset by a link', async () => {
  const site = await sharedSite();
  const user = await site.addUser();
  const page = await openPage(user, '/account');
  await page.getByLabel('Token name').fill('Nightly');
  await press(page, 'Create token');
  const script = new Client(site.url, user.username, await page.getByLabel('New token').inputValue());
  expect((await script.get('/api/auth/me')).username).toBe(user.username);
  await press(page, 'Revoke Nightly');
  await press(page, 'Revoke');
  await expect.poll(async () => (await script.send('GET', '/api/auth/me')).status).toBe(401);

  await page.getByLabel('Current password').fill(ADMIN_PASSWORD);
  await page.getByLabel('New password').fill('the second one');
  await press(page, 'Change password');
  await page.getByText('Your password is changed').waitFor();
  await signIn(site.url, user.username, 'the second one');

  const users = await openPage(site.admin, '/users');
  await press(users, `Reset password of ${user.username}`);
  const reset = await openPage({ url: site.url }, await users.getByLabel('Reset link').inputValue());
  await reset.getByLabel('Password').fill('the third one');
  await press(reset, 'Set password');
  await reset.getByRole('heading', { name: 'Projects' }).waitFor();
  expect((await signIn(site.url, user.username, 'the third one')).token).toBeTruthy();
});
