import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cp, mkdtemp, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, inject, onTestFinished, test } from 'vitest';
import { PARCELS, SQUARE } from '../apps/server/src/testing/test-project.ts';
import { connect, MetesError } from '../client/index.ts';
import { ROOT } from '../scripts/source-files.ts';
import { docExample } from './support/doc-examples.ts';
import { copyDemo, createProjectOn, ownSite, sharedSite } from './support/site.ts';

const insert = (name) => ({ op: 'insert', layer: 'parcels', geometry: SQUARE, properties: { name } });

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Passes every request on, and spoils the replies as `faults` lists them, one each. */
async function startFaultyProxy(target, faults) {
  const proxy = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = method === 'POST' ? Buffer.concat(await collect(request)) : undefined;
    const reply = await fetch(target + url, { method, headers, body });
    const text = await reply.text();
    const fault = faults.shift();
    if (fault === 'drop') return response.destroy();
    if (fault === 'gateway') return response.writeHead(502).end('<h1>Bad gateway</h1>');
    if (fault === 'moved') return response.writeHead(301, { location: url }).end();
    response.writeHead(reply.status, { 'content-type': reply.headers.get('content-type') });
    return fault === 'cut' ? response.write(text.slice(0, 9), () => response.destroy()) : response.end(text);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => void proxy.close().closeAllConnections());
  return `http://127.0.0.1:${proxy.address().port}`;
}

test('a commit whose replies get lost is saved once, reads go on, and a refusal is not repeated', async () => {
  const site = await sharedSite();
  const { id, owner } = await createProjectOn(site, [PARCELS]);
  const faults = ['drop', 'gateway', 'cut'];
  const options = { url: await startFaultyProxy(site.url, faults), token: owner.token, project: id };
  const project = connect(options);
  expect((await project.commit(['a', 'b', 'c'].map(insert))).results.map((result) => result.id)).toEqual([1, 2, 3]);
  expect([faults, await project.head()]).toEqual([[], 1]);

  faults.push(undefined, 'cut');
  const features = await collect(project.features('parcels', { pageSize: 2, geometry: 'wkt', bbox: [1, 1, 2, 2] }));
  expect(features.map(({ properties, geometry }) => [properties.name, geometry])).toEqual(
    ['a', 'b', 'c'].map((name) => [name, SQUARE]),
  );
  expect([(await project.feature('parcels', 2)).geometry.type, await project.feature('parcels', 9)]).toEqual([
    'Polygon',
    undefined,
  ]);

  faults.push('drop');
  const unanswered = await connect({ ...options, retryForMs: 0 })
    .commit([insert('d')])
    .catch((error) => error);
  expect(unanswered).toBeInstanceOf(MetesError);
  expect(unanswered.code).toBe('unreachable');
  expect((await project.commit([insert('d')], { idempotencyKey: unanswered.idempotencyKey })).commit).toBe(2);

  faults.push(undefined, 'drop');
  await expect(project.commit([insert('e'), insert(5)])).rejects.toMatchObject({
    status: 422,
    errors: [{ edit: 1, field: 'name' }],
  });
  await expect(project.commit([insert(Number.NaN)])).rejects.toThrow('"name" is NaN');
  expect(faults.splice(0, 1, 'moved')).toEqual(['drop']);
  await expect(project.commit([insert(5)])).rejects.toMatchObject({ status: 301, code: 'unexpected_reply' });
});

test('the feed gives each commit once and in order, across lost replies and a restart, and ends when told', async () => {
  const site = await ownSite();
  onTestFinished(() => site.stop());
  const { id, owner, commit } = await createProjectOn(site, [PARCELS]);
  const options = { url: site.url, token: owner.token, project: id };
  for (const name of ['a', 'b']) await commit([insert(name)]);
  const lossy = connect({ ...options, url: await startFaultyProxy(site.url, ['drop', 'cut']) }).changes({ after: 1 });
  expect((await lossy.next()).value).toMatchObject({ commit: 2, layers: [{ layer: 'parcels', written: [2] }] });

  const controller = new AbortController();
  const heard = [];
  const following = (async () => {
    for await (const change of connect(options).changes({ after: 0, signal: controller.signal }))
      heard.push(change.commit);
  })();
  await commit([insert('c')]);
  await expect.poll(() => heard).toEqual([1, 2, 3]);
  expect(await site.stop()).toBe(0);
  const saving = connect(options).commit([insert('d')]);
  await site.start();
  await saving;
  await commit([insert('e')]);
  await expect.poll(() => heard).toEqual([1, 2, 3, 4, 5]);
  controller.abort();
  await following;
  await expect(
    connect({ ...options, token: 'wrong' })
      .changes({ after: 0 })
      .next(),
  ).rejects.toMatchObject({ status: 401 });
});

test("the manual's examples run, the TypeScript one against the built client", async () => {
  const site = await sharedSite();
  const { id, path, owner } = await copyDemo(site, 'town');
  const stage = inject('stage');
  const cwd = await mkdtemp(join(stage.folder, 'example-'));
  const env = { ...process.env, METES_URL: site.url, METES_TOKEN: owner.token, no_proxy: '127.0.0.1' };
  const run = async (command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;
  const example = (language) => docExample('api.md', language).replace(/(?<=[/'])town(?=[/'])/g, id);

  expect(JSON.parse(await run('sh', '-c', example('sh')))).toMatchObject({ commit: 2, conflicts: [] });
  await cp(join(dirname(stage.cli), 'client'), join(cwd, 'node_modules/metes/dist/client'), { recursive: true });
  await cp(join(ROOT, 'package.json'), join(cwd, 'node_modules/metes/package.json'));
  await writeFile(join(cwd, 'package.json'), '{"type": "module"}');
  await writeFile(join(cwd, 'example.ts'), example('ts'));
  expect(await run(process.execPath, '--import', 'tsx', 'example.ts')).toContain(`3 ${owner.username} `);
  expect((await owner.get(`${path}/commits/3`)).layers[0].counts.update).toBeGreaterThan(0);
});

test('it meets rules, grants an exception, and lists what is broken', async () => {
  const rules = [{ id: 'apart', type: 'noOverlap' }];
  const { id, owner } = await createProjectOn(await sharedSite(), [{ ...PARCELS, rules }]);
  const project = connect({ url: owner.url, token: owner.token, project: id });
  const twins = [insert('a'), insert('b')];
  await expect(project.commit(twins)).rejects.toMatchObject({ code: 'rule_broken', errors: [{ rule: 'apart' }] });
  const { results } = await project.commit(twins, {
    exceptions: [{ layer: 'parcels', rule: 'apart', reason: 'Disputed' }],
  });
  expect(await collect(project.check('parcels', { geometry: 'wkt' }))).toMatchObject([
    { rule: 'apart', ids: results.map((each) => each.id), size: 100, geometry: expect.stringMatching(/^POLYGON/) },
  ]);
});
