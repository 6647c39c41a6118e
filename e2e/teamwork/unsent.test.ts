import { expect, it } from 'vitest';
import { MapPage } from '../support/map-page.ts';
import { readOutbox } from '../support/outbox.ts';
import { ADMIN_PASSWORD } from '../support/server-process.ts';
import { EAST, openTeam, rename, WEST } from './team.ts';

const OFFLINE = { expectErrors: [/ERR_INTERNET_DISCONNECTED/] };

async function openTab({ page }, address = page.url()) {
  const tab = await page.context().newPage();
  await tab.goto(address);
  return new MapPage(tab, [0, 0], 0.125);
}

/** Fails unless the browser asks first. */
async function closeAsking({ page }) {
  await Promise.all([page.waitForEvent('dialog'), page.close({ runBeforeUnload: true })]);
}

it('a tab warns as it closes with unsent or refused edits, and the other tab tells of them and sends them', async () => {
  const { owner, path, open, names } = await openTeam();
  const first = await open(owner, OFFLINE);
  const second = await (await openTab(first)).ready();
  const network = first.page.context();
  await first.run('Toggle editing');
  await network.setOffline(true);
  await rename(first, WEST, 'In the field');
  await closeAsking(first);
  await second.sees('Offline · 1 change only in this browser');

  await owner.patch(`${path}/layers/parcels`, { readOnly: true });
  await network.setOffline(false);
  await second.sees('Live · 1 refused edit only in this browser');
  const third = await openTab(second);
  await third.sees('Live · 1 refused edit only in this browser');
  await second.click(EAST);
  await closeAsking(second);

  await owner.patch(`${path}/layers/parcels`, { readOnly: false });
  await expect.poll(() => third.button('Toggle editing').isEnabled()).toBe(true);
  await third.button('Try again').click();
  await third.holds(1);
  await third.run('Save layer edits');
  await expect.poll(names).toEqual(['In the field', 'East']);
});

it('a reload stays in the joined session, and a tab notices when another signs in as someone else', async () => {
  const { owner, colleague, path, open, addMember } = await openTeam();
  const ana = await open(owner);
  await ana.run('Toggle editing');
  await rename(ana, WEST, 'By Ana');
  const ben = await open(colleague, { expectErrors: [/WebSocket.*409/] });
  await ben.run('Team and edit sessions');
  await ben.button('Join', ben.panel('Team')).click();
  await ben.holds(1);
  await ben.page.reload();
  await ben.sees(`You are in the edit session of ${owner.username}`);
  await ben.holds(1);

  const cem = await addMember('editor');
  const network = ben.page.context();
  await network.request.post('/api/auth/login', { data: { username: cem.username, password: ADMIN_PASSWORD } });
  await ben.run('Save layer edits');
  await ben.sees(`This browser is now signed in as ${cem.username}`);
  expect((await owner.get(path)).head).toBe(1);

  await network.request.post('/api/auth/login', { data: { username: colleague.username, password: ADMIN_PASSWORD } });
  await openTab(ben);
  await ben.sees(`This browser is now signed in as ${colleague.username}`);
});

it('a save that hangs can be cancelled, and says whether it landed', async () => {
  const { owner, open, names } = await openTeam();
  const ana = await open(owner);
  await ana.run('Toggle editing');
  await rename(ana, WEST, 'Slow');
  await ana.holds(1);
  const hanging = {};
  await ana.page.route('**/save', (route) => Object.assign(hanging, { request: route.request() }));
  await ana.run('Save layer edits');
  await expect.poll(() => hanging.request).toBeDefined();
  await ana.button('Cancel the save').click();
  await ana.sees('The save was cancelled, and nothing was written');
  expect((await ana.page.request.fetch(hanging.request)).status()).toBe(422);
  expect(await names()).toEqual(['West', 'East']);

  await ana.page.route('**/save', (route) => route.fetch());
  await ana.run('Save layer edits');
  await expect.poll(names).toEqual(['Slow', 'East']);
  await ana.button('Cancel the save').click();
  await ana.sees('Saved as commit 2.');
});

it('an outbox that the first release left is sent as it was meant', async () => {
  const { id, owner, open, read } = await openTeam();
  const ana = await open(owner);
  const author = owner.username;
  const edit = (label, change) => ({ type: 'edit', label, changes: [{ layer: 'parcels', version: 1, ...change }] });
  const entries = [
    edit('Change name', { op: 'update', id: 1, fields: [['name', 'Weir', 'West']] }),
    edit('Delete', { op: 'delete', id: 2, from: { version: 1 }, fields: [['name', 'East']] }),
    { type: 'undo', edit: 'old-1' },
    edit('Change height', { op: 'update', id: 2, fields: [['height', 3, null]] }),
  ];
  const rows = entries.map((entry, at) => ({
    id: `old-${at}`,
    scope: JSON.stringify([id, author]),
    order: at + 1,
    unsent: {
      session: author,
      generation: 1,
      entry: { ...entry, id: `old-${at}`, author, time: 1 },
      ...(at === 3 && { refusal: 'The layer is read-only.' }),
    },
  }));
  await ana.page.evaluate(async (all) => {
    const opening = indexedDB.open('metes', 1);
    await new Promise((resolve) => opening.addEventListener('success', resolve));
    const transaction = opening.result.transaction('outbox', 'readwrite');
    for (const row of all) transaction.objectStore('outbox').put(row);
    await new Promise((resolve) => transaction.addEventListener('complete', resolve));
  }, rows);
  await ana.page.reload();
  await ana.sees('Live · 1 refused edit only in this browser');
  await ana.button('1 unsaved edit').waitFor();
  await ana.button('Try again').click();
  await ana.holds(2);
  await ana.run('Save layer edits');
  await ana.holds(0);
  expect((await read()).map(({ properties }) => properties)).toEqual([
    { name: 'Weir', height: null },
    { name: 'East', height: 3 },
  ]);
  expect(await readOutbox(ana.page)).toEqual([]);
});
