// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a user would.
// It checks the last commit, as that is all that a git URL can name.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Client, signIn } from '../apps/server/src/testing/client.ts';
import { docExample } from '../e2e/support/doc-examples.ts';
import { ADMIN_PASSWORD, launchServer } from '../e2e/support/server-process.ts';
import { ROOT } from './source-files.ts';

const TSC = join(ROOT, 'node_modules/.bin/tsc');
const WELLS = 'name,longitude,latitude\nOld well,9.1,50.2\n';

/** Without what the package manager that runs this script has put into the environment. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_user_agent|execpath|package_|lifecycle_)|NODE_PATH$)/i.test(name),
  ),
);

function run(cwd: string, command: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string {
  try {
    return execFileSync(command, args, { cwd, env: { ...USER_ENV, ...env }, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    const { stdout = '', stderr = '' } = error as { stdout?: string; stderr?: string };
    throw new Error(`${command} ${args.join(' ')} failed in ${cwd}:\n${stdout}${stderr}`);
  }
}

async function checkPages(admin: Client): Promise<void> {
  const page: string = await admin.get('/');
  const assets = page.match(/\/assets\/[^"]+/g) ?? [];
  assert(
    assets.some((asset) => asset.endsWith('.js')),
    'The page names no script',
  );
  for (const asset of assets) await admin.get(asset);
  assert.match(await admin.get('/api/docs'), /Save a batch of edits/);
}

/** The demo needs the migrations and the embedded database's worker; the other two have workers of their own. */
async function checkServer(admin: Client): Promise<void> {
  for (const layer of ['town/layers/parcels', 'counties/layers/counties']) {
    assert((await admin.get(`/api/projects/${layer}`)).featureCount > 0, `The demo's ${layer} is empty`);
  }
  const moved = await admin.post('/api/geometry/translate', { geometry: 'POINT (1 2)', dx: 1, dy: 1 });
  assert.match(JSON.stringify(moved), /POINT \(2 3\)/);
  const gpkg = await fetch(`${admin.url}/api/projects/town/layers/roads/export?format=gpkg`, {
    headers: { authorization: `Bearer ${admin.token}` },
  });
  for (const [filename, body] of [
    ['wells.csv', WELLS],
    ['streets.gpkg', await gpkg.arrayBuffer()],
  ] as const) {
    const [layer] = filename.split('.');
    const reply = await fetch(`${admin.url}/api/projects/town/imports?filename=${filename}&layer=${layer}`, {
      method: 'POST',
      headers: { authorization: `Bearer ${admin.token}`, 'content-type': 'application/octet-stream' },
      body,
    });
    assert.equal(reply.status, 201, await reply.text());
    assert((await admin.get(`/api/projects/town/layers/${layer}`)).featureCount > 0, `${filename} gave no features`);
  }
}

/** The manual's example, compiled strictly against the installed declarations, and a mistake that they must catch. */
async function checkClient(folder: string, admin: Client): Promise<void> {
  const mistake =
    "// @ts-expect-error\nexport const wrong: import('metes/client').Edit = { op: 'delete', layer: 'a' };\n";
  await writeFile(join(folder, 'example.ts'), docExample('api.md', 'ts') + mistake);
  const types = ['--typeRoots', join(ROOT, 'node_modules/@types'), '--types', 'node'];
  run(folder, TSC, ['--strict', '--module', 'nodenext', '--target', 'es2022', ...types, 'example.ts']);
  const output = run(folder, process.execPath, ['example.js'], { METES_URL: admin.url, METES_TOKEN: admin.token });
  assert.match(output, /^\d+ admin /m);
}

async function checkInstall(folder: string, source: string): Promise<void> {
  console.log(`Installing ${source}`);
  await mkdir(folder);
  await writeFile(join(folder, 'package.json'), '{"private": true, "type": "module"}');
  run(folder, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', source]);
  const command = join(folder, 'node_modules/.bin/metes');
  assert.match(run(folder, command, ['--help']), /serve/);
  assert.match(await readFile(join(folder, 'node_modules/metes/LICENSE'), 'utf8'), /MIT/);
  const server = await launchServer(command, ['--data-dir', join(folder, 'data')], { NODE_PATH: '' });
  try {
    const admin = await signIn(server.url, 'admin', ADMIN_PASSWORD);
    await checkPages(admin);
    await checkServer(admin);
    await checkClient(folder, admin);
  } finally {
    await server.stop();
  }
}

const scratch = await mkdtemp(join(tmpdir(), 'metes-package-'));
try {
  // Packing builds, so it gets a clone and leaves the checkout's own build alone.
  const clone = join(scratch, 'clone');
  run(scratch, 'git', ['clone', '--quiet', ROOT, clone]);
  const tarball = run(clone, 'npm', ['pack', '--silent']).trim();
  await checkInstall(join(scratch, 'packed'), join(clone, tarball));
  await checkInstall(join(scratch, 'from-git'), `git+${pathToFileURL(clone)}`);
  console.log('Both installs work.');
} finally {
  await rm(scratch, { recursive: true, force: true });
}
