import { expect, inject, it, onTestFinished } from 'vitest';
import { Client } from '../../apps/server/src/testing/client.ts';
import { freePort } from '../../apps/server/src/testing/native-cluster.ts';
import { TestSocket } from '../../apps/server/src/testing/socket.ts';
import { Teammate } from '../../apps/server/src/testing/teammate.ts';
import { draftId } from '../../packages/model/src/index.ts';
import { startRedis } from '../support/redis.ts';
import { createProjectOn, DATABASES, newDatabaseFlags, ownSite } from '../support/site.ts';

const NOTES = { id: 'notes', geometryType: null, fields: [{ name: 'text', type: 'text' }] };

it.runIf(DATABASES.includes('native') && inject('redis'))(
  'two users of one session on two servers converge, with Redis and without',
  async () => {
    const port = await freePort();
    let stopRedis = await startRedis(port);
    onTestFinished(() => stopRedis());
    const flags = [...(await newDatabaseFlags('native')), '--redis-url', `redis://127.0.0.1:${port}`];
    const sites = await Promise.all([ownSite('native', flags), ownSite('native', flags)]);
    onTestFinished(() => Promise.all(sites.map((site) => site.stop())));
    const { owner, path, addMember } = await createProjectOn(sites[0], [NOTES]);
    const { username, token } = await addMember('editor');
    const colleague = new Client(sites[1].url, username, token);
    const team = [await Teammate.join(owner, path), await Teammate.join(colleague, path, owner.username)];
    const pointer = await TestSocket.open(owner, path);
    const watcher = await TestSocket.open(colleague, path);
    onTestFinished(() => team.map((teammate) => teammate.disconnect()));

    const written = [];
    const texts = (teammate) =>
      teammate
        .features('notes')
        .map(({ properties }) => properties.text)
        .sort();
    const writeAndSave = async (round) => {
      for (let at = 0; at < 10; at++) {
        const text = `${round}-${at}`;
        team[at % 2].edit('Add', {
          op: 'insert',
          layer: 'notes',
          id: draftId(text),
          geometry: null,
          properties: { text },
        });
        written.push(text);
        if (at === 5) await team[round % 2].save();
      }
      for (const teammate of team) await expect.poll(() => texts(teammate)).toEqual(written);
      await team[round % 2].save();
      for (const teammate of team)
        await expect.poll(() => [teammate.session.edits(), texts(teammate)]).toEqual([[], written]);
    };
    const cursorCrosses = (x) => {
      pointer.send({ type: 'presence', presence: { cursor: [x, 0] } });
      return expect
        .poll(() => watcher.heard.some(({ peers }) => peers?.some(({ presence }) => presence.cursor?.[0] === x)))
        .toBe(true);
    };

    await writeAndSave(0);
    await cursorCrosses(1);
    await stopRedis();
    await writeAndSave(1);
    stopRedis = await startRedis(port);
    await cursorCrosses(2);
    await writeAndSave(2);
    expect((await colleague.get(`${path}/layers/notes`)).featureCount).toBe(30);
    expect(watcher.heard.flatMap(({ type, commit }) => (type === 'commit' ? commit : []))).toEqual(
      Array.from({ length: (await owner.get(path)).head }, (_, at) => at + 1),
    );

    await owner.delete(`${path}/members/${username}`);
    expect(await watcher.closed).toBe(4403);
  },
  120_000,
);
