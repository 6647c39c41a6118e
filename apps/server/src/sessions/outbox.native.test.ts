import { USER_HEADER } from '@metes/api/user-header';
import { describe, expect, it } from 'vitest';
import { add, createTeam, layer, rename, seen, settle } from '../testing/team.ts';
import { PARCELS } from '../testing/test-project.ts';

const remove = (id) => ({ op: 'delete', layer, id });
const labels = (edits) => edits.map((each) => (each.entry ?? each.edit ?? each).label);
const lock = ({ owner, path }, id, readOnly) => owner.patch(`${path}/layers/${id}`, { readOnly });

describe('what was done offline in a layer that has been locked', () => {
  it('comes back without what was undone or rolled back', async () => {
    const { project, ana, names } = await createTeam();
    ana.disconnect();
    ana.edit('Add', add('R'));
    ana.session.rollBack([layer]);
    ana.edit('Rename', rename(1, 'P2'));
    ana.edit('Delete', remove(2));
    ana.session.undo();
    await lock(project, layer, true);
    ana.reload();
    await ana.settle();
    expect(labels(ana.replica.refused)).toEqual(['Rename']);

    await lock(project, layer, false);
    await ana.settle();
    ana.replica.retry();
    await ana.settle();
    await ana.save();
    expect(await names()).toEqual(['P2', 'Q']);
    expect(ana.outbox.size).toBe(0);
  });

  it('is listed if it is a redo', async () => {
    const { project, ana, names } = await createTeam();
    ana.edit('Rename', rename(1, 'P2'));
    ana.session.undo();
    await ana.settle();
    ana.disconnect();
    ana.session.redo();
    await lock(project, layer, true);
    await ana.settle();
    expect(labels(ana.replica.refused)).toEqual(['Rename']);

    await lock(project, layer, false);
    await ana.settle();
    ana.replica.retry();
    await ana.settle();
    await ana.save();
    expect(await names()).toEqual(['P2', 'Q']);
  });

  it('stays together with its transaction group, and apart from other layers', async () => {
    const grouped = (id) => ({ ...PARCELS, id, transactionGroup: 'cadastre' });
    const { project, ana, names } = await createTeam([grouped(layer), grouped('houses'), { ...PARCELS, id: 'apart' }]);
    ana.disconnect();
    ana.edit('Parcel', add('R'));
    ana.edit('House', add('H', 'houses'));
    ana.edit('Apart', add('X', 'apart'));
    await lock(project, 'houses', true);
    await ana.settle();
    await ana.save();
    expect(labels(ana.replica.refused)).toEqual(['Parcel', 'House']);
    expect(await names()).toEqual(['P', 'Q']);
    expect(await names('apart')).toEqual(['X']);
  });

  it('stops a save of its group, of which the server has an earlier part', async () => {
    const grouped = (id) => ({ ...PARCELS, id, transactionGroup: 'cadastre' });
    const { project, ana } = await createTeam([grouped(layer), grouped('houses')]);
    ana.edit('Parcel', add('R'));
    await ana.settle();
    ana.delay();
    await lock(project, 'houses', true);
    ana.edit('House', add('H', 'houses'));
    await ana.settle();
    const { layers } = await project.owner.get(project.path);
    expect(labels(ana.replica.refusedInGroups([layer], layers))).toEqual(['House']);
  });
});

describe('an undo that comes after a teammate has saved the edit', () => {
  it.each([
    ['a deletion', remove(2), (session) => session.undo()],
    ['a new value', rename(2, 'Q2'), (session) => session.undo()],
    ['a new feature, by a rollback', add('R'), (session) => session.rollBack([layer])],
  ])('gives its author a notice, which takes back %s', async (_, change, takeBack) => {
    const { project, ana, colleague, join, names } = await createTeam();
    const ben = await join(colleague);
    ben.edit('Edit', change);
    await ben.settle();
    ben.disconnect();
    takeBack(ben.session);
    await project.owner.post(`${project.path}/sessions/${ben.owner}/save`);
    await ben.settle();
    const { notices } = await colleague.get(`${project.path}/notices`);
    expect(notices).toMatchObject([{ commit: 2, author: ana.owner, late: true }]);

    await colleague.post(`${project.path}/notices/restore`, { commit: 2, onConflict: 'reject' });
    expect(await names()).toEqual(['P', 'Q']);
  });

  it('gives one also if its author has become a viewer', async () => {
    const { project, colleague, join } = await createTeam();
    const ben = await join(colleague);
    ben.edit('Delete', remove(2));
    await ben.settle();
    ben.disconnect();
    ben.session.undo();
    await project.owner.post(`${project.path}/sessions/${ben.owner}/save`);
    await project.owner.put(`${project.path}/members/${ben.owner}`, { role: 'viewer' });
    await ben.settle();
    expect((await colleague.get(`${project.path}/notices`)).notices).toMatchObject([{ commit: 2, late: true }]);
  });

  it('gives none if it was redone', async () => {
    const { project, colleague, join } = await createTeam();
    const ben = await join(colleague);
    ben.edit('Delete', remove(2));
    await ben.settle();
    ben.disconnect();
    ben.session.undo();
    ben.session.redo();
    await project.owner.post(`${project.path}/sessions/${ben.owner}/save`);
    await ben.settle();
    expect((await colleague.get(`${project.path}/notices`)).count).toBe(0);
  });
});

it('an entry that arrives late yields to those that are stored', async () => {
  const { ana, colleague, join } = await createTeam();
  for (let round = 0; round < 8; round++) {
    const ben = await join(colleague, ana.owner);
    ben.delay();
    ben.edit('Late', rename(1, `late ${round}`));
    for (let count = 0; count < 5; count++) ana.edit('Stored', rename(1, `stored ${round} ${count}`));
    await settle(ana, ben);
    expect(seen(ben)).toEqual([`stored ${round} 4`, 'Q']);
    expect(new Set(labels(ana.session.setAside()))).toEqual(new Set(['Late']));
  }
});

it('a JSON key called __proto__ is kept', async () => {
  const { ana, stored } = await createTeam([
    { ...PARCELS, fields: [...PARCELS.fields, { name: 'data', type: 'json' }] },
  ]);
  const text = '[{"a":{"__proto__":{"b":1}}}]';
  ana.edit('Set', { op: 'update', layer, id: 1, properties: { data: JSON.parse(text) } });
  await ana.settle();
  ana.reload();
  await ana.settle();
  expect(JSON.stringify(ana.features(layer)[0].properties.data)).toBe(text);
  await ana.save();
  expect(JSON.stringify((await stored())[0].properties.data)).toBe(text);
});

it('a save that is cancelled either has landed, or never will', async () => {
  const { project, ana, names } = await createTeam();
  const { owner, path } = project;
  const save = (key) => owner.send('POST', `${path}/sessions/${ana.owner}/save`, {}, { 'idempotency-key': key });
  ana.edit('Rename', rename(1, 'P2'));
  await ana.settle();
  expect(await owner.post(`${path}/cancellations`, { key: 'slow' })).toEqual({ reply: null });
  expect((await save('slow')).status).toBe(422);
  expect(await names()).toEqual(['P', 'Q']);

  await save('quick');
  expect((await owner.post(`${path}/cancellations`, { key: 'quick' })).reply.commit).toBe(2);
});

it("a request in one user's name is refused with another's sign-in", async () => {
  const { project, colleague } = await createTeam();
  const reply = await colleague.send('GET', project.path, undefined, { [USER_HEADER]: project.owner.username });
  expect(reply).toMatchObject({ status: 409, body: { code: 'other_user' } });
});

it('an edit of a tab that was never online, which another tab has sent, does not come back once it is saved', async () => {
  const { project, ana, names } = await createTeam();
  const tab = await ana.openTab();
  ana.reload();
  ana.edit('Add', add('R'));
  await Promise.resolve();
  // It has sent the edit, and never hears that the server has it.
  tab.delay();
  await expect.poll(async () => (await project.owner.get(`${project.path}/sessions`)).sessions).toHaveLength(1);
  await ana.save();
  tab.disconnect();
  await ana.settle();
  expect([labels(ana.session.edits()), await names()]).toEqual([[], ['P', 'Q', 'R']]);
});
