import { formatWkt } from '@metes/geometry';
import { draftId } from '@metes/model';
import { describe, expect, it } from 'vitest';
import { add, createTeam, layer, rename, reshape, seen, settle } from '../testing/team.ts';
import { geometryOf } from '../testing/teammate.ts';
import { PARCELS } from '../testing/test-project.ts';

describe('an edit session', () => {
  it('keeps unsaved edits through a reload, out of the table, until they are saved', async () => {
    const { project, ana, names } = await createTeam();
    ana.edit('Rename', rename(1, 'P2'));
    ana.edit('Add', add('R'));
    await ana.settle();
    expect(ana.outbox.size).toBe(0);
    ana.reload();
    await ana.settle();
    expect([seen(ana), await names()]).toEqual([
      ['P2', 'Q', 'R'],
      ['P', 'Q'],
    ]);
    expect((await project.owner.get(`${project.path}/sessions`)).sessions).toMatchObject([
      { owner: ana.owner, edits: 2, layers: [layer] },
    ]);

    expect((await ana.save({ message: 'Tidy up' })).body.commit).toBe(2);
    await ana.settle();
    expect([seen(ana), await names(), ana.session.edits()]).toEqual([['P2', 'Q', 'R'], ['P2', 'Q', 'R'], []]);
    expect((await ana.save()).body.commit).toBeNull();
    expect((await project.owner.get(`${project.path}/commits?after=1`)).commits).toMatchObject([
      { author: ana.owner, message: 'Tidy up' },
    ]);
  });

  it('writes once when two people save it at the same time', async () => {
    const { ana, colleague, join, names } = await createTeam();
    const ben = await join(colleague, ana.owner);
    ana.edit('Add', add('R'));
    await ana.settle();
    const replies = await Promise.all([ana.save(), ben.save()]);
    expect(replies.map(({ body }) => body.commit).sort()).toEqual([2, null]);
    expect(await names()).toEqual(['P', 'Q', 'R']);
  });

  it('gives each of two people’s new features its own row, which later edits reach', async () => {
    const { ana, colleague, join, names } = await createTeam();
    const ben = await join(colleague);
    ana.edit('Add', add('A'));
    ben.edit('Add', add('B'));
    await settle(ana, ben);
    await ben.save();
    await ana.save();
    await settle(ana, ben);
    ana.edit('Rename', rename(ana.features(layer).find(({ properties }) => properties.name === 'A').id, 'A2'));
    await ana.settle();
    await ana.save();
    expect(await names()).toEqual(['P', 'Q', 'B', 'A2']);
  });

  it('takes back only one’s own edit, on every screen', async () => {
    const { ana, colleague, join } = await createTeam();
    const ben = await join(colleague, ana.owner);
    ana.edit('Move P', rename(1, 'P moved'));
    await settle(ana, ben);
    ben.edit('Move Q', rename(2, 'Q moved'));
    await settle(ben, ana);
    ana.session.undo();
    await settle(ana, ben);
    expect([seen(ana), seen(ben)]).toEqual([
      ['P', 'Q moved'],
      ['P', 'Q moved'],
    ]);
  });

  it('lets one of two simultaneous splits stand whole, and its rival be restored whole', async () => {
    const { ana, colleague, join, stored } = await createTeam();
    const ben = await join(colleague, ana.owner);
    const halves = new Map([
      [ana, ['POLYGON ((0 0, 6 0, 6 10, 0 10, 0 0))', 'POLYGON ((6 0, 10 0, 10 10, 6 10, 6 0))']],
      [ben, ['POLYGON ((0 0, 10 0, 10 7, 0 7, 0 0))', 'POLYGON ((0 7, 10 7, 10 10, 0 10, 0 7))']],
    ]);
    for (const [teammate, [kept, cut]] of halves) {
      teammate.delay();
      teammate.edit('Split', reshape(1, kept), { ...add(teammate.client.username), geometry: geometryOf(cut) });
    }
    await settle(ana, ben);
    const [{ edit }] = ana.session.setAside();
    const [loser, winner] = edit.author === ana.owner ? [ana, ben] : [ben, ana];
    const shapes = (teammate) =>
      teammate
        .features(layer)
        .map(({ geometry }) => formatWkt(geometry))
        .toSpliced(1, 1);
    expect([shapes(ana), shapes(ben)]).toEqual([halves.get(winner), halves.get(winner)]);

    loser.session.restore(edit.id);
    await settle(loser, winner);
    await winner.save();
    await winner.settle();
    expect((await stored()).map(({ geometry }) => geometry).toSpliced(1, 1)).toEqual(halves.get(loser));
    expect(winner.session.setAside().map(({ edit }) => edit.author)).toEqual([winner.client.username]);
  });

  it('carries over what an offline client built on a feature that has been saved meanwhile', async () => {
    const { ana, colleague, join, stored } = await createTeam();
    const ben = await join(colleague, ana.owner);
    ana.edit('Add', add('R'));
    await settle(ana, ben);
    ben.disconnect();
    const moved = 'POLYGON ((0 0, 12 0, 10 10, 0 10, 0 0))';
    ben.edit('Move a vertex', reshape(draftId('R'), moved));
    await ana.save();
    ben.reload();
    await settle(ben, ana);
    expect((await ana.save({ onConflict: 'reject' })).body).toMatchObject({ commit: 3, conflicts: [] });
    expect((await stored()).slice(2)).toMatchObject([{ id: 3, geometry: moved }]);
  });

  it('does not repeat an edit whose acknowledgement was lost before a save', async () => {
    const { project, ana, names } = await createTeam();
    ana.edit('Add', add('R'));
    ana.delay();
    await expect.poll(async () => (await project.owner.get(`${project.path}/sessions`)).sessions.length).toBe(1);
    await ana.save();
    ana.reload();
    expect(ana.outbox.size).toBe(1);
    await ana.settle();
    await ana.save();
    expect(await names()).toEqual(['P', 'Q', 'R']);
  });
});

describe('saving', () => {
  it('shows a conflict first, and overwrites only what was shown', async () => {
    const { project, ana, colleague, names } = await createTeam();
    ana.edit('Rename', rename(1, 'mine'));
    await ana.settle();
    await project.commit([rename(1, 'theirs')], colleague);
    const rejected = await ana.save({ onConflict: 'reject' });
    expect(rejected).toMatchObject({
      status: 409,
      body: { conflicts: [{ base: 'P', theirs: 'theirs', mine: 'mine', commit: 2 }] },
    });

    await project.commit([rename(1, 'theirs again')], colleague);
    expect(await ana.save({ seenCommit: 2 })).toMatchObject({
      status: 409,
      body: { conflicts: [{ theirs: 'theirs again', commit: 3 }] },
    });
    expect(await names()).toEqual(['theirs again', 'Q']);
    expect((await ana.save({ seenCommit: 3 })).status).toBe(200);
    expect(await names()).toEqual(['mine', 'Q']);
  });

  it('merges other fields and other vertices without asking', async () => {
    const { project, ana, colleague, stored } = await createTeam();
    ana.edit('Change', { ...reshape(1, 'POLYGON ((0 0, 11 0, 10 10, 0 10, 0 0))'), properties: { name: 'mine' } });
    await ana.settle();
    await project.commit(
      [{ op: 'update', layer, id: 1, geometry: 'POLYGON ((0 0, 10 0, 10 10, 0 12, 0 0))', properties: { height: 4 } }],
      colleague,
    );
    expect((await ana.save({ onConflict: 'reject' })).status).toBe(200);
    expect((await stored())[0]).toMatchObject({
      geometry: 'POLYGON ((0 0, 11 0, 10 10, 0 12, 0 0))',
      properties: { name: 'mine', height: 4 },
    });
  });

  it('holds no lock for someone who walks away from a transaction group', async () => {
    const { ana, colleague, join } = await createTeam([{ ...PARCELS, transactionGroup: 'cadastre' }]);
    const ben = await join(colleague);
    ana.edit('Rename', rename(1, 'ana'));
    ben.edit('Rename', rename(1, 'ben'), rename(2, 'ben'));
    await settle(ana, ben);
    expect((await ben.save({ onConflict: 'reject' })).status).toBe(200);
    expect((await ana.save({ onConflict: 'reject' })).body.conflicts).toMatchObject([{ id: 1, author: ben.owner }]);
  });

  it('saves a group as one, names the feature and field that fail it, and keeps the buffer', async () => {
    const fields = [
      { name: 'name', type: 'text', required: true },
      { name: 'parcel', type: 'integer', references: layer },
    ];
    const houses = { id: 'houses', geometryType: 'POLYGON', fields, transactionGroup: 'cadastre' };
    const { ana, names, stored } = await createTeam([
      { ...PARCELS, transactionGroup: 'cadastre' },
      houses,
      { ...PARCELS, id: 'apart' },
    ]);
    ana.edit('Add the house first', add('H', 'houses', { name: null, parcel: draftId('R') }));
    ana.edit('Add', add('R'));
    ana.edit('Add', add('X', 'apart'));
    await ana.settle();
    const failed = await ana.save({ layers: [layer] });
    expect(failed).toMatchObject({
      status: 422,
      body: { errors: [{ layer: 'houses', id: draftId('H'), field: 'name' }] },
    });
    expect([await names(), ana.session.edits().length]).toEqual([['P', 'Q'], 3]);

    ana.edit('Name it', { ...rename(draftId('H'), 'H'), layer: 'houses' });
    await ana.settle();
    await ana.save({ layers: [layer] });
    await ana.settle();
    const parcel = (await stored()).at(-1).id;
    expect([(await stored('houses'))[0].properties, await names('apart')]).toEqual([{ name: 'H', parcel }, []]);
    expect(ana.session.drafts().map(({ layer }) => layer)).toEqual(['apart']);
  });

  it('keeps edits on a layer that has turned read-only, and takes them once it is open again', async () => {
    const { project, ana, names } = await createTeam();
    ana.edit('Buffered', rename(1, 'P2'));
    await ana.settle();
    ana.delay();
    await project.owner.patch(`${project.path}/layers/${layer}`, { readOnly: true });
    ana.edit('Too late', rename(2, 'Q2'));
    await ana.settle();
    expect(await ana.save()).toMatchObject({ status: 403, body: { code: 'read_only' } });
    expect(ana.replica.refused).toMatchObject([
      { entry: { label: 'Too late' }, refusal: expect.stringContaining('read-only') },
    ]);
    expect((await ana.replica.withRefused()).edits().map(({ label }) => label)).toEqual(['Buffered', 'Too late']);

    await project.owner.patch(`${project.path}/layers/${layer}`, { readOnly: false });
    await ana.settle();
    ana.replica.retry();
    await ana.settle();
    await ana.save();
    expect(await names()).toEqual(['P2', 'Q2']);
  });
});

describe('discarding', () => {
  it('is for the owner and admins', async () => {
    const { project, ana, colleague, join } = await createTeam();
    const ben = await join(colleague);
    for (const teammate of [ana, ben]) teammate.edit('Rename', rename(1, 'changed'));
    await settle(ana, ben);
    expect((await colleague.send('DELETE', `${project.path}/sessions/${ana.owner}`)).status).toBe(403);
    await project.owner.delete(`${project.path}/sessions/${ben.owner}`);
    await expect.poll(() => seen(ben)).toEqual(['P', 'Q']);
    expect(seen(ana)).toEqual(['changed', 'Q']);
  });

  it('follows when a layer is deleted, but spares edits that reach other layers', async () => {
    const { project, ana, names } = await createTeam([PARCELS, { ...PARCELS, id: 'doomed' }]);
    ana.edit('Only there', add('X', 'doomed'));
    ana.edit('Both', add('Y', 'doomed'), rename(1, 'P2'));
    await ana.settle();
    await project.owner.delete(`${project.path}/layers/doomed`);
    await expect.poll(() => ana.session.edits().map(({ label }) => label)).toEqual(['Both']);
    await ana.save();
    expect(await names()).toEqual(['P2', 'Q']);
  });
});
