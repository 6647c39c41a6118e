import { expect, it, onTestFinished } from 'vitest';
import { createDatabase, startCluster } from '../../apps/server/src/testing/native-cluster.ts';
import { PARCELS } from '../../apps/server/src/testing/test-project.ts';
import { DATABASES, ownSite } from '../support/site.ts';
import { openTeam, rename, WEST } from '../teamwork/team.ts';
import { startWorkload } from './workload.ts';

it.each(DATABASES)(
  'on the %s database, kill -9 in mid-commit loses nothing and leaves no part of a batch',
  async (kind) => {
    const site = await ownSite(kind);
    onTestFinished(() => site.stop());
    const workload = await startWorkload(site);
    await workload.progress(3);
    await site.stop('SIGKILL');
    await site.start();
    await workload.progress(2);
    await workload.verify();
  },
  120_000,
);

it('a server that is told to stop finishes its requests and ends cleanly, with no secret in its log', async () => {
  const site = await ownSite(undefined, undefined, { METES_LOG_LEVEL: 'trace' });
  onTestFinished(() => site.stop());
  const workload = await startWorkload(site);
  const { token } = await site.admin.post('/api/tokens', { name: 'Prometheus' });
  await workload.progress(2);
  const metrics = await site.admin.send('GET', '/metrics', undefined, { authorization: `Bearer ${token}` });
  expect(metrics.body).toMatch(/^metes_sockets 1$/m);
  expect(metrics.body).toMatch(
    /^metes_http_request_duration_seconds_count.*route="\/api\/projects\/:project\/commits",status="201"\} \d+$/m,
  );
  expect(await site.stop()).toBe(0);

  const entries = site
    .output()
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
  expect(entries.filter(({ res }) => res?.statusCode === 201).length).toBeGreaterThan(2);
  expect(entries.filter(({ level }) => level >= 40)).toEqual([]);
  for (const secret of [token, site.admin.token, 'correct horse']) expect(site.output()).not.toContain(secret);
  await site.start();
  await workload.verify();
});

it.runIf(DATABASES.includes('native'))(
  'when PostgreSQL crashes and comes back, nothing is lost and browsers recover',
  async ({ skip }) => {
    const cluster = await startCluster({ local: true });
    onTestFinished(() => cluster.stop());
    if (!cluster.interrupt) skip('It needs PostgreSQL binaries on this machine.');
    const site = await ownSite('native', ['--database-url', await createDatabase(cluster.url)]);
    onTestFinished(() => site.stop());
    const { owner, open, names, commit } = await openTeam([PARCELS], site);
    const ana = await open(owner, { expectErrors: [/status of 503/, /WebSocket connection/] });
    await ana.run('Toggle editing');
    const workload = await startWorkload(site);
    await workload.progress(2);
    await cluster.interrupt(async () => {
      await rename(ana, WEST, 'While it was down');
      await ana.sees('1 change only in this browser');
      expect((await owner.send('GET', '/api/health')).status).toBe(503);
    });
    await workload.progress(2);
    await workload.verify();

    await ana.holds(1);
    await commit([{ op: 'update', layer: 'parcels', id: 1, properties: { height: 12 } }]);
    await expect.poll(() => ana.page.getByRole('textbox', { name: 'height' }).inputValue()).toBe('12');
    await ana.run('Save layer edits');
    await ana.holds(0);
    expect(await names()).toEqual(['While it was down', 'East']);
  },
  120_000,
);
