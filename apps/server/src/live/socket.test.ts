import { once } from 'node:events';
import { SessionDocument } from '@metes/buffer';
import { formatWkb } from '@metes/geometry';
import { ALL_CAPABILITIES, draftId, ROLES } from '@metes/model';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { COOKIE_NAME } from '../access/credentials.ts';
import { hashToken } from '../access/tokens.ts';
import { keepHouse } from '../http/housekeeping.ts';
import { stamp } from '../sessions/stored-session.ts';
import { connect, TestSocket } from '../testing/socket.ts';
import { geometryOf } from '../testing/teammate.ts';
import { createTestProject, SQUARE } from '../testing/test-project.ts';
import { Room } from './room.ts';

const layer = 'parcels';
const wkb = formatWkb(geometryOf(SQUARE));
const from = { version: 1 };

const CHANGES = {
  insert: { op: 'insert', layer, id: draftId('a'), wkb, fields: [] },
  updateGeometry: { op: 'update', layer, id: 1, version: 1, geometry: { from, wkb }, fields: [] },
  updateAttributes: { op: 'update', layer, id: 1, version: 1, fields: [['name', 'a', null]] },
  delete: { op: 'delete', layer, id: 1, version: 1, from, fields: [] },
};

async function open(user, path) {
  const socket = await TestSocket.open(user, path);
  onTestFinished(() => socket.raw.terminate());
  /** Sends one entry on top of the session's state, and gives "ack" or the code of the refusal. */
  const offer = async (content, session = user.username, encode = (document, entry) => document.append(entry)) => {
    socket.send({ type: 'ping' });
    await socket.next('pong');
    socket.heard.length = 0;
    socket.send({ type: 'sync', session });
    const { generation, update } = await socket.next('state');
    const entry = { ...stamp(user.username), ...content };
    const bytes = encode(new SessionDocument([Buffer.from(update, 'base64')]), entry);
    socket.send({
      type: 'update',
      session,
      generation,
      entry: entry.id,
      update: Buffer.from(bytes).toString('base64'),
    });
    const answer = await socket.next('ack', 'refused');
    return answer.type === 'ack' ? 'ack' : answer.code;
  };
  return Object.assign(socket, { offer });
}

const edit = (change, more = {}) => ({ type: 'edit', label: 'Edit', changes: [change], ...more });

async function setUp() {
  const project = await createTestProject();
  await project.commit([{ op: 'insert', layer, geometry: SQUARE }]);
  const setLayer = (patch) =>
    project.owner.patch(`${project.path}/layers/${layer}`, {
      readOnly: false,
      capabilities: ALL_CAPABILITIES,
      ...patch,
    });
  return { ...project, setLayer };
}

describe('rights on the socket', () => {
  const ALLOWED = { viewer: [], contributor: ['insert'], editor: Object.keys(CHANGES), admin: Object.keys(CHANGES) };
  const SETTINGS = [
    {},
    { readOnly: true },
    ...Object.keys(CHANGES).map((off) => ({ capabilities: { ...ALL_CAPABILITIES, [off]: false } })),
  ];

  it.each(ROLES)('hold a %s to the role and to each capability, in any session, as they change', async (role) => {
    const { owner, path, addMember, setLayer } = await setUp();
    const user = await addMember(role);
    const socket = await open(user, path);
    for (const setting of SETTINGS) {
      await setLayer(setting);
      await socket.next('project');
      for (const session of [user.username, owner.username]) {
        for (const [capability, change] of Object.entries(CHANGES)) {
          const allowed =
            ALLOWED[role].includes(capability) && !setting.readOnly && setting.capabilities?.[capability] !== false;
          const answer = await socket.offer(edit(change), session);
          expect(answer, JSON.stringify([setting, capability])).toMatch(
            allowed ? /^ack$/ : /^(forbidden|read_only|capability)$/,
          );
        }
      }
    }
  });

  it.each([
    ['viewer', ['ack', 'forbidden', 'forbidden', 'ack', 'forbidden', 'forbidden', 'forbidden']],
    ['contributor', ['ack', 'forbidden', 'forbidden', 'ack', 'forbidden', 'forbidden', 'forbidden']],
    ['editor', ['ack', 'ack', 'ack', 'ack', 'forbidden', 'forbidden', 'forbidden']],
    ['admin', ['ack', 'ack', 'ack', 'ack', 'forbidden', 'forbidden', 'ack']],
  ])('let an editor who is now a %s step through or discard only what is theirs to', async (role, expected) => {
    const { owner, path, addMember } = await setUp();
    const user = await addMember('editor');
    const theirs = await open(owner, path);
    const socket = await open(user, path);
    await theirs.offer(edit(CHANGES.insert, { id: 'theirs' }));
    await socket.offer(edit(CHANGES.delete, { id: 'mine' }), owner.username);
    await owner.put(`${path}/members/${user.username}`, { role });
    await socket.next('project');
    const answers = [];
    for (const entry of [
      ...['undo', 'redo', 'restore'].map((type) => ({ type, edit: 'mine' })),
      { type: 'discard', edits: ['mine'], anyAuthor: false },
      { type: 'undo', edit: 'theirs' },
      { type: 'discard', edits: ['theirs'], anyAuthor: false },
      { type: 'discard', edits: ['theirs'], anyAuthor: true },
    ]) {
      answers.push(await socket.offer(entry, owner.username));
    }
    expect(answers).toEqual(expected);
  });

  it('refuse a false name, a taken id, entries of the server’s and anything but one appended entry', async () => {
    const { owner, path, addMember } = await setUp();
    const theirs = await open(owner, path);
    const socket = await open(await addMember('editor'), path);
    await theirs.offer(edit(CHANGES.insert, { id: 'taken' }));
    const offer = (entry, encode) => socket.offer(entry, owner.username, encode);
    const afterUnsent = (document, entry) => document.append({ ...entry, id: 'unsent' }) && document.append(entry);
    expect([
      await offer(edit(CHANGES.insert, { author: owner.username })),
      await offer(edit(CHANGES.insert, { id: 'taken' })),
      await offer({ type: 'saved', edits: ['taken'], keys: [] }),
      await offer(edit({ ...CHANGES.insert, wkb: new Uint8Array([1, 2, 3]) })),
      await offer(edit({ ...CHANGES.insert, layer: 'elsewhere' })),
      await offer(edit(CHANGES.insert), () => [9, 9, 9]),
      await offer(edit(CHANGES.insert), (document, entry) => document.append(entry) && document.encode()),
      await offer(edit(CHANGES.insert), afterUnsent),
      await offer(edit(CHANGES.delete)),
    ]).toEqual([
      'forbidden',
      'forbidden',
      'malformed',
      'malformed',
      'not_found',
      'malformed',
      'malformed',
      'out_of_step',
      'ack',
    ]);
    expect((await owner.get(`${path}/sessions`)).sessions).toMatchObject([{ edits: 2 }]);
  });

  it('turn away strangers, the signed-out and pages of other origins', async () => {
    const { owner, path, server } = await setUp();
    const status = async (user, headers) => {
      const socket = connect(user, path, headers).on('error', () => {});
      const answer = await Promise.race([once(socket, 'upgrade'), once(socket, 'unexpected-response')]);
      socket.terminate();
      return answer.at(-1).statusCode;
    };
    const nobody = { url: owner.url };
    const cookie = `${COOKIE_NAME}=${owner.token}`;
    expect([
      await status(nobody),
      await status(await server.addUser()),
      await status(nobody, { cookie, origin: 'http://127.0.0.1:1' }),
      await status(nobody, { cookie, origin: owner.url }),
    ]).toEqual([401, 404, 403, 101]);
  });

  it('close it at once on removal, on signing out and when the project is deleted', async () => {
    const { owner, path, addMember } = await setUp();
    const users = [await addMember('editor'), await addMember('editor'), owner];
    const [removed, signedOut, last] = await Promise.all(users.map((user) => open(user, path)));
    await owner.delete(`${path}/members/${users[0].username}`);
    await users[1].post('/api/auth/logout');
    expect([await removed.closed, await signedOut.closed]).toEqual([4403, 4401]);
    await owner.delete(path);
    expect(await last.closed).toBe(4403);
  });

  it('follow a change as soon as its request is answered, even if its announcement is late', async () => {
    const { owner, path, addMember, setLayer } = await setUp();
    const user = await addMember('viewer');
    const socket = await open(user, path);
    const deaf = vi.spyOn(Room.prototype, 'hear').mockResolvedValue(undefined);
    onTestFinished(() => deaf.mockRestore());
    await owner.put(`${path}/members/${user.username}`, { role: 'editor' });
    expect(await socket.offer(edit(CHANGES.insert))).toBe('ack');
    await setLayer({ readOnly: true });
    expect(await socket.offer(edit(CHANGES.delete))).toBe('read_only');
  });

  it('close it once its token has expired', async () => {
    const { server, owner, path } = await setUp();
    const socket = await open(owner, path);
    const { db } = server.services;
    await db
      .updateTable('metes.tokens')
      .set({ expires_at: new Date(0) })
      .where('hash', '=', hashToken(owner.token))
      .execute();
    await keepHouse(db, false);
    expect(await socket.closed).toBe(4401);
  });
});

describe('the socket', () => {
  it.each(ROLES)('shares the presence of a %s under the name that the server knows', async (role) => {
    const { owner, path, addMember } = await setUp();
    const user = await addMember(role);
    const watcher = await open(owner, path);
    const socket = await open(user, path);
    socket.send({ type: 'presence', user: 'admin', presence: { cursor: [1, 2], user: 'admin' } });
    const heard = (key) => watcher.heard.flatMap((message) => message[key] ?? []);
    await expect
      .poll(() => heard('peers').at(-1))
      .toEqual({ id: expect.any(String), user: user.username, presence: { cursor: [1, 2] } });
    socket.raw.close();
    await expect.poll(() => heard('left')).toEqual([heard('peers').at(-1).id]);
  });

  it('tells of each commit once, in order', async () => {
    const { owner, path, commit } = await setUp();
    const socket = await open(owner, path);
    await Promise.all(Array.from({ length: 8 }, () => commit([{ op: 'insert', layer, geometry: SQUARE }])));
    const numbers = () => socket.heard.flatMap((message) => (message.type === 'commit' ? message.commit : []));
    await expect.poll(numbers).toEqual([2, 3, 4, 5, 6, 7, 8, 9]);
  });

  it('recalls closed generations into a session once, however often it is asked', async () => {
    const { owner, path } = await setUp();
    const socket = await open(owner, path);
    await socket.offer(edit(CHANGES.insert));
    await owner.post(`${path}/sessions/${owner.username}/save`);
    for (let count = 0; count < 3; count++) socket.send({ type: 'sync', session: owner.username, since: 1 });
    const answers = () => socket.heard.filter(({ since }) => since === 1);
    await expect.poll(answers).toHaveLength(3);
    expect(new SessionDocument([Buffer.from(answers()[2].update, 'base64')]).entries()).toMatchObject([
      { type: 'past' },
    ]);
  });

  it('names what is wrong with a message, and stays open', async () => {
    const { owner, path } = await setUp();
    const socket = await open(owner, path);
    const details = [];
    for (const text of [
      '{',
      '{"type":"presence","presence":{"cursor":[1]}}',
      `[${'1,'.repeat(400_000)}1]`,
      '{"type":"sync","session":"nobody"}',
    ]) {
      socket.raw.send(text);
      details.push((await socket.next('error')).detail);
    }
    expect(details).toEqual(
      [/not JSON/, /presence.cursor/, /too long/, /no edit session/].map((pattern) => expect.stringMatching(pattern)),
    );
  });
});
