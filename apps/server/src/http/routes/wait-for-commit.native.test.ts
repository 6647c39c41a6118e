import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { createTestProject } from '../../testing/test-project.ts';
import { startTestServer } from '../../testing/test-server.ts';

test('a wait ends with the next commit, tells a former member nothing, and does not hold up a stop', async () => {
  const server = await startTestServer();
  const { id, path, owner, addMember, commit } = await createTestProject(undefined, server);
  const startWaiting = async (user, after) => {
    const reply = user.send('GET', `${path}/commits?after=${after}&wait=60`);
    await expect.poll(() => server.services.feed.followedProjects(), { timeout: 10_000 }).toEqual([id]);
    return { reply };
  };
  const add = () => commit([{ op: 'insert', layer: 'parcels' }]);
  const viewer = await addMember('viewer');
  const first = await startWaiting(viewer, 0);
  await add();
  expect((await first.reply).body.commits).toMatchObject([{ commit: 1 }]);

  const second = await startWaiting(viewer, 1);
  await owner.delete(`${path}/members/${viewer.username}`);
  await add();
  expect((await second.reply).status).toBe(404);

  const unused = connect(Number(new URL(server.url).port), '127.0.0.1').resume();
  const closed = once(unused, 'close');
  const last = await startWaiting(owner, 2);
  await server.close();
  expect([(await last.reply).body.commits, await closed]).toEqual([[], [false]]);
});
