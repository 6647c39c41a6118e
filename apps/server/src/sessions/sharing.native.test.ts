import { SessionDocument } from '@metes/buffer';
import { draftId } from '@metes/model';
import { describe, expect, it } from 'vitest';
import { serverAccess } from '../access/roles.ts';
import { inTransaction } from '../db/transaction.ts';
import { TestSocket } from '../testing/socket.ts';
import { add, createTeam, layer, rename, reshape, seen, settle } from '../testing/team.ts';
import { appendEntry, lockSession, settleSession, stamp } from './stored-session.ts';

/** Adds an entry to a session without being asked any question, as the first release did with some. */
function plant({ server, id }, owner, entry) {
  return inTransaction(server.services.db, async (tx) => {
    const session = await lockSession(tx, serverAccess(id), owner);
    await appendEntry(tx, session, entry);
    await settleSession(tx, session);
  });
}

it("a save of someone else's edit names both, and the notices for that edit go to its author", async () => {
  const { project, ana, colleague, join } = await createTeam();
  const { owner, path, commit, addMember } = project;
  const ben = await join(colleague, ana.owner);
  ana.edit('Rename', rename(1, 'by Ana'));
  ben.edit('Rename', rename(2, 'by Ben'));
  await settle(ana, ben);
  await ben.save();
  const authors = { author: colleague.username, coauthors: [owner.username] };
  expect(await owner.get(`${path}/commits/2`)).toMatchObject(authors);
  expect((await owner.get(`${path}/layers/${layer}/features/1/history`)).history[0]).toMatchObject(authors);
  expect((await owner.get(`${path}/commits?author=${owner.username}`)).commits.map((each) => each.commit)).toEqual([
    1, 2,
  ]);

  await owner.patch(`${path}/layers/${layer}/fields/name`, { name: 'title' });
  const edits = [1, 2].map((id) => ({ op: 'update', layer, id, baseVersion: 1, properties: { title: 'by Cem' } }));
  const { conflicts } = await commit(edits, await addMember('editor'));
  expect(conflicts.map(({ author }) => author)).toEqual([owner.username, colleague.username]);
  const lost = async (user) => (await user.get(`${path}/notices`)).notices.map(({ conflict }) => conflict.theirs);
  expect(await lost(owner)).toEqual(['by Ana']);
  expect(await lost(colleague)).toEqual(['by Ben']);
});

it.each([
  ['rolled back', ({ ana }) => ana.session.rollBack([layer])],
  ['discarded through the API', ({ project, ana }) => project.owner.delete(`${project.path}/sessions/${ana.owner}`)],
])('edits that someone else has %s are kept for their author', async (_, discard) => {
  const team = await createTeam();
  const { ana, colleague, join, names } = team;
  const ben = await join(colleague, ana.owner);
  ana.edit('Own', rename(1, 'P2'));
  ben.edit('Add', add('R'));
  ben.edit('Rename', rename(draftId('R'), 'R2'));
  await settle(ana, ben);
  await discard(team);
  await expect.poll(() => seen(ben)).toEqual(['P', 'Q']);
  ben.reload();
  await settle(ana, ben);
  expect(ben.session.setAside()).toMatchObject([{ obstacle: 'discarded', by: ana.owner }, { obstacle: 'discarded' }]);

  for (const { edit } of ben.session.setAside()) ben.session.restore(edit.id);
  await ben.settle();
  await ben.save();
  expect(await names()).toEqual(['P', 'Q', 'R2']);
});

describe('a contributor', () => {
  it("cannot delete or change someone else's unsaved feature", async () => {
    const { project, ana, join } = await createTeam();
    const cem = await join(await project.addMember('contributor'), ana.owner);
    ana.edit('Add', add('R'));
    await settle(ana, cem);
    expect(() => cem.edit('Delete', { op: 'delete', layer, id: draftId('R') })).toThrow(
      `${ana.owner} added this feature`,
    );

    const changes = [{ op: 'update', layer, id: draftId('R'), version: null, fields: [['name', 'x', 'R']] }];
    const entry = { ...stamp(cem.client.username), type: 'edit', label: 'Forged', changes };
    const socket = await TestSocket.open(cem.client, project.path);
    const update = Buffer.from(new SessionDocument().updateFor(entry)).toString('base64');
    socket.send({ type: 'update', session: ana.owner, generation: 1, entry: entry.id, update });
    expect(await socket.next('ack', 'refused')).toMatchObject({ code: 'forbidden' });
    socket.raw.terminate();
  });

  it('cannot reach a stored feature under the draft id that it once had', async () => {
    const { project, ana, names } = await createTeam();
    const { username } = await project.addMember('contributor');
    ana.edit('Keep the generation open', add('other'));
    await ana.settle();
    const saved = { ...stamp(ana.owner), type: 'saved', edits: [], keys: [[layer, draftId('P'), 1, 1]] };
    const changes = [{ op: 'update', layer, id: draftId('P'), version: null, fields: [['name', 'taken over', 'P']] }];
    await plant(project, ana.owner, saved);
    await plant(project, ana.owner, { ...stamp(username), type: 'edit', label: 'Reach', changes });
    await ana.save();
    expect(await names()).toEqual(['P', 'Q', 'other']);
    await ana.settle();
    expect(ana.session.setAside()).toMatchObject([{ obstacle: 'forbidden' }]);
  });
});

describe('an entry that names a commit which does not exist', () => {
  const naming = (author, version) => ({
    ...stamp(author),
    type: 'edit',
    label: 'Impossible',
    changes: [{ op: 'delete', layer, id: 1, version: 1, from: { version }, fields: [] }],
  });

  it.each([3_000_000_000, 99])('is refused: %i', async (version) => {
    const { project, ana } = await createTeam();
    const entry = naming(ana.owner, version);
    const socket = await TestSocket.open(project.owner, project.path);
    const update = Buffer.from(new SessionDocument().updateFor(entry)).toString('base64');
    socket.send({ type: 'update', session: ana.owner, generation: 1, entry: entry.id, update });
    expect((await socket.next('ack', 'refused')).type).toBe('refused');
    socket.raw.terminate();
  });

  it('can be listed and discarded if it is stored already', async () => {
    const { project, ana } = await createTeam();
    const { owner, path } = project;
    await plant(project, ana.owner, naming(ana.owner, 3_000_000_000));
    expect((await owner.get(`${path}/sessions`)).sessions).toMatchObject([{ edits: 1 }]);
    await owner.patch(`${path}/layers/${layer}/fields/name`, { name: 'title' });
    await owner.delete(`${path}/sessions/${ana.owner}`);
    expect((await owner.get(`${path}/sessions`)).sessions).toEqual([]);
  });
});

it.each([0, 1, 3])('taking theirs for corner %i sets one edit aside, and saves the other three', async (contested) => {
  const { project, ana, colleague, stored } = await createTeam();
  const corners = [
    [0, 0],
    [10, 0],
    [10, 10],
    [0, 10],
  ];
  const polygon = (ring) => `POLYGON ((${[...ring, ring[0]].map((point) => point.join(' ')).join(', ')}))`;
  const mine = corners.map(([x, y]) => [x + 1, y + 2]);
  for (const at of corners.keys())
    ana.edit(`Corner ${at}`, reshape(1, polygon([...mine.slice(0, at + 1), ...corners.slice(at + 1)])));
  await ana.settle();
  const theirs = corners[contested].map((each) => each - 1);
  await project.commit([{ op: 'update', layer, id: 1, geometry: polygon(corners.with(contested, theirs)) }], colleague);
  await ana.settle();

  const [conflict] = (await ana.save({ onConflict: 'reject' })).body.conflicts;
  await ana.takeTheirs([conflict]);
  expect((await ana.save({ onConflict: 'reject' })).status).toBe(200);
  expect((await stored())[0].geometry).toBe(polygon(mine.with(contested, theirs)));
  await ana.settle();
  expect(ana.session.setAside().map(({ edit }) => edit.label)).toEqual([`Corner ${contested}`]);
});
