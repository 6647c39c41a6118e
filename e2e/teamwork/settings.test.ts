import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { openPage } from '../support/pages.ts';
import { openTeam, WEST } from './team.ts';

it("an open style follows a teammate's changes, asks about the same setting, and reopens as it was", async () => {
  const { owner, colleague, path, commit, open } = await openTeam();
  const layer = `${path}/layers/parcels`;
  await commit([1, 2].map((id) => ({ op: 'update', layer: 'parcels', id, properties: { height: id * 10 } })));
  const map = await open(colleague);
  const dialog = map.page.getByRole('dialog', { name: 'Style of parcels' });
  await map.run('Layer styling');
  await dialog.getByLabel('Type').selectOption('Graduated');
  await dialog.getByLabel('Method').selectOption('Equal interval');
  await dialog.getByLabel('Colours').selectOption('Heat');
  await dialog.getByLabel('By field').selectOption('height');
  await dialog
    .getByLabel(/^Legend of/)
    .first()
    .fill('Low');
  await dialog.getByRole('button', { name: 'Classify' }).click();

  const theirs = { type: 'single', symbol: {}, labelField: 'name' };
  await owner.patch(layer, { style: theirs });
  await owner.patch(`${layer}/fields/height`, { name: 'level' });
  await expect.poll(() => dialog.getByLabel('By field').inputValue()).toBe('level');
  expect(await dialog.getByLabel('Labels').inputValue()).toBe('name');

  await dialog.getByLabel('Stroke').fill('#ff0000');
  await owner.patch(layer, { style: { ...theirs, symbol: { stroke: '#0000ff' } } });
  await dialog.getByRole('button', { name: 'Apply' }).click();
  const question = map.page.getByRole('dialog', { name: 'Changed in the meantime' });
  expect(await question.getByRole('row').last().innerText()).toMatch(/Stroke\s+None\s+#0000ff\s+#ff0000/);
  await question.getByRole('button', { name: 'Take theirs' }).click();
  await dialog.waitFor({ state: 'detached' });
  const { style } = await owner.get(layer);
  expect(style).toMatchObject({ type: 'graduated', field: 'level', labelField: 'name', symbol: { stroke: '#0000ff' } });
  expect(style.classes[0].label).toBe('Low');

  await map.run('Layer styling');
  expect(await dialog.getByLabel('Method').inputValue()).toBe('even');
  expect(await dialog.getByLabel('Colours').inputValue()).toBe('Heat');
});

it('a background whose server fails or hangs says so and holds nothing up, and removing it asks', async () => {
  let behaviour = 'fails';
  const tiles = createServer((_, response) => {
    if (behaviour === 'fails') response.writeHead(500).end();
    if (behaviour !== 'works') return;
    response.setHeader('content-type', 'image/svg+xml');
    response.end(
      '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><path d="M0 0h256v256H0z" fill="red"/></svg>',
    );
  }).listen(0, '127.0.0.1');
  await once(tiles, 'listening');
  onTestFinished(() => tiles.close().closeAllConnections());
  const address = `http://127.0.0.1:${tiles.address().port}`;
  const { owner, path, open, read } = await openTeam();
  await owner.patch(path, { settings: { backgrounds: [{ name: 'Photo', type: 'wms', url: address, layers: 'a' }] } });
  const map = await open(owner, { expectErrors: [new RegExp(address)] });
  await map.button('Background').click();
  await map.page.getByRole('menuitemcheckbox', { name: 'Photo' }).click();
  await map.sees('The background "Photo" does not load here');

  behaviour = 'hangs';
  await map.button('Try again').click();
  await map.run('Toggle editing');
  await map.click(WEST);
  await map.run('Delete selected', 'Save layer edits');
  await expect.poll(read).toHaveLength(1);
  await map.sees('as its server does not answer');
  await map.ready();

  behaviour = 'works';
  await map.button('Try again').click();
  await expect.poll(() => map.shows('#ff0000', WEST)).toBe(true);
  expect(await map.page.getByText('does not load').count()).toBe(0);

  await map.button('Background').click();
  await map.page.getByRole('menuitem', { name: 'Remove Photo' }).click();
  await map.sees('from the project for everyone');
  expect((await owner.get(path)).settings.backgrounds).toHaveLength(1);
  await map.button('Remove background').click();
  await expect.poll(async () => (await owner.get(path)).settings.backgrounds).toEqual([]);
});

it('links and the list of members say what is so', async () => {
  const { id, owner, path, open } = await openTeam();
  const link = await owner.post('/api/invitations', { project: id });
  const newcomer = await openPage({ url: owner.url }, '/invite#used');
  await newcomer.getByText('This link was used').waitFor();
  await newcomer.evaluate((token) => location.assign(`#${token}`), link.token);
  await newcomer.getByText('This link needs an account, and cannot make one').waitFor();

  await owner.put(`${path}/members/admin`, { role: 'viewer' });
  const map = await open(owner);
  await map.run('Members and invitations');
  await map.sees('Site admin (manages every project)');
  await map.page.goto(link.path);
  await map.sees('This link is still unused');
});
