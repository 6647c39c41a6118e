import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { signIn } from '../apps/server/src/testing/client.ts';
import { createDatabase, freePort } from '../apps/server/src/testing/native-cluster.ts';
import { openPage } from './support/pages.ts';
import { launchServer } from './support/server-process.ts';
import { copyDemo, createProjectOn, DATABASES, newDatabaseFlags, sharedSite } from './support/site.ts';

const { cli, folder, clusterUrl } = inject('stage');

describe.each(DATABASES)('on the %s database', (kind) => {
  test('the demo is there, and a copy of the town is the same to the bit', async () => {
    const site = await sharedSite(kind);
    const { projects } = await site.admin.get('/api/projects');
    expect(projects.map(({ id }) => id)).toEqual(expect.arrayContaining(['counties', 'town']));
    expect((await site.admin.get('/api/projects/counties/layers/counties')).featureCount).toBeGreaterThan(3200);
    const { owner, path } = await copyDemo(site, 'town');
    const roads = '/layers/roads/features?geometry=wkt';
    expect(await owner.get(path + roads)).toEqual(await site.admin.get(`/api/projects/town${roads}`));
    expect((await owner.get(path + roads)).features.at(-1).geometry).toMatch(/^COMPOUNDCURVE \(CIRCULARSTRING/);
  });
});

test("a browser's cookie signs it in", async () => {
  const { admin } = await sharedSite();
  const page = await openPage(admin, '/api/auth/status', { expectErrors: [/favicon/] });
  expect(await page.textContent('body')).toContain('"username":"admin"');
});

test.runIf(DATABASES.includes('embedded'))(
  'a first start prints a password, and kill -9 loses no commit',
  async () => {
    const args = ['--no-demo', '--data-dir', join(folder, 'first start'), '--port', String(await freePort())];
    let server = await launchServer(cli, args, { METES_ADMIN_PASSWORD: '' });
    onTestFinished(() => server.stop());
    const admin = await signIn(server.url, 'admin', /Password: (\S+)/.exec(server.output())[1]);
    await expect(launchServer(cli, args)).rejects.toThrow('Another Metes is using the data folder');

    const { path, commit } = await createProjectOn({ addUser: async () => admin }, [
      { id: 'notes', geometryType: null },
    ]);
    const pair = Array(2).fill({ op: 'insert', layer: 'notes' });
    let acknowledged = 0;
    const saveUntilKilled = async () => {
      for (;;) {
        acknowledged = Math.max((await commit(pair)).commit, acknowledged);
        if (acknowledged === 20) await server.stop('SIGKILL');
      }
    };
    await Promise.allSettled([saveUntilKilled(), saveUntilKilled(), saveUntilKilled()]);
    server = await launchServer(cli, args);
    expect(server.output()).not.toContain('Password');
    const { head } = await admin.get(path);
    expect(head).toBeGreaterThanOrEqual(Math.max(acknowledged, 20));
    expect((await admin.get(`${path}/layers/notes`)).featureCount).toBe(2 * head);
  },
  180_000,
);

test('a database that cannot be reached is named, without its password', async () => {
  const url = `postgres://metes:secret@127.0.0.1:${await freePort()}/metes`;
  const { message } = await launchServer(cli, ['--database-url', url]).catch((error) => error);
  expect(message).toMatch(/status 1:\nCannot connect to PostgreSQL at 127.0.0.1:\d+: nothing is listening/);
  expect(message).not.toContain('secret');
});

test.runIf(clusterUrl)('two servers can start together on a database without PostGIS', async () => {
  const args = ['--database-url', await createDatabase(clusterUrl, 'template0')];
  const servers = await Promise.all([launchServer(cli, args), launchServer(cli, args)]);
  await Promise.all(servers.map((server) => server.stop()));
  expect(servers.filter((server) => server.output().includes('Created the user admin'))).toHaveLength(1);
});

test.runIf(clusterUrl)('metes user adds a user, resets their password and disables them', async () => {
  const database = await newDatabaseFlags('native');
  const server = await launchServer(cli, database);
  onTestFinished(() => server.stop());
  const run = (args, input) => spawnSync(cli, ['user', ...args.split(' '), ...database], { input, encoding: 'utf8' });
  const first = await signIn(server.url, 'ada', /Password: (\S+)/.exec(run('add ada --admin').stdout)[1]);
  expect(run('password ada --password-stdin', 'short\n')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('8 characters'),
  });
  run('password ada --password-stdin', 'a longer one\r\n');
  expect((await first.send('GET', '/api/auth/me')).status).toBe(401);
  expect((await (await signIn(server.url, 'ada', 'a longer one')).get('/api/auth/me')).admin).toBe(true);
  run('disable ada');
  expect(run('list').stdout).toBe('ada\tadmin\tdisabled\nadmin\tadmin\n');
  expect(run('promote nobody')).toMatchObject({ status: 1, stderr: 'There is no user "nobody".\n' });
});

test('a setting that means nothing and a folder without a database are named', () => {
  const run = (args, env) =>
    spawnSync(cli, [...args, '--data-dir', folder], { env: { PATH: process.env.PATH, ...env }, encoding: 'utf8' })
      .stderr;
  expect(run(['serve'], { METES_TRUST_PROXY: 'yes' })).toBe('METES_TRUST_PROXY must be one of true, false.\n');
  expect(run(['backup', join(folder, 'nothing.metes')])).toContain('There is no embedded database in');
});
