import { once } from 'node:events';
import { createServer } from 'node:tls';
import { expect, inject, it, onTestFinished, vi } from 'vitest';
import { openRedisRelay } from '../../apps/server/src/live/redis-relay.ts';
import { freePort } from '../../apps/server/src/testing/native-cluster.ts';
import { startRedis } from '../support/redis.ts';

async function openRelay(url) {
  const warn = vi.fn();
  const relay = await openRedisRelay(url, { warn });
  onTestFinished(() => relay.close());
  return { relay, warn };
}

it.runIf(inject('redis'))('a Redis user without channel rights is logged, once', async () => {
  const port = await freePort();
  onTestFinished(await startRedis(port, '--user', 'mute', 'on', '>secret', '+@all', 'resetchannels'));
  const { relay, warn } = await openRelay(`redis://mute:secret@127.0.0.1:${port}`);
  for (const project of ['one', 'two', 'three']) relay.subscribe(project, () => {});
  await expect
    .poll(() => warn.mock.calls)
    .toEqual([[{ cause: expect.stringContaining('NOPERM') }, expect.stringContaining('metes:*')]]);
});

it('rediss:// names the host to a server that routes by name', async () => {
  const names = new Set();
  const router = createServer({
    SNICallback: (name, done) => {
      names.add(name);
      done(new Error('This stand-in has no certificate.'));
    },
  });
  await once(router.listen(0, 'localhost'), 'listening');
  onTestFinished(() => void router.close());
  await openRelay(`rediss://localhost:${router.address().port}`);
  await expect.poll(() => [...names]).toEqual(['localhost']);
});
