// Usage: build.ts [--if-stale] [--out FOLDER]
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { chmod, cp, rm, writeFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { build as bundle, type RolldownOutput } from 'rolldown';
import { build as buildPages } from 'vite';
import { projFile } from '../apps/server/src/base/proj-file.ts';
import { dependencies } from '../package.json';
import { licenceNotices } from './notices.ts';
import { ROOT, sourceFiles } from './source-files.ts';

const { values: flags } = parseArgs({ options: { 'if-stale': { type: 'boolean' }, out: { type: 'string' } } });
const out = resolve(ROOT, flags.out ?? 'dist');
const sources = ['apps', 'client', 'packages', 'migrations', 'scripts'].flatMap(sourceFiles);

function modified(path: string): number {
  return statSync(resolve(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

function isStale(): boolean {
  const built = modified(join(out, 'cli.js'));
  return [...sources, 'package.json', 'pnpm-lock.yaml'].some((path) => modified(path) >= built);
}

/** The root package's dependencies are installed beside the bundle. Everything else goes into it. */
async function buildServer(): Promise<RolldownOutput> {
  const workers = sources.filter((path) => path.startsWith('apps/server/') && path.endsWith('.worker.ts'));
  const built = await bundle({
    cwd: ROOT,
    input: {
      cli: 'apps/server/src/cli/main.ts',
      ...Object.fromEntries(workers.map((path) => [basename(path, '.ts'), path])),
    },
    platform: 'node',
    external: (id) => Object.keys(dependencies).some((name) => id === name || id.startsWith(`${name}/`)),
    onLog: (level, log, handle) => handle(level === 'warn' ? 'error' : level, log),
    output: { dir: out, format: 'esm', banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : '') },
  });
  await chmod(join(out, 'cli.js'), 0o755);
  return built;
}

/** The compiler writes it, as its declarations are half of it. */
function buildClient(): void {
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'client', '--outDir', join(out, 'client')], {
    cwd: ROOT,
    stdio: 'inherit',
  });
}

if (!flags['if-stale'] || isStale()) {
  console.log('Building Metes…');
  await rm(out, { recursive: true, force: true });
  await cp(join(ROOT, 'migrations'), join(out, 'migrations'), { recursive: true });
  await cp(projFile(), join(out, 'proj.db'));
  const pages = await buildPages({
    root: join(ROOT, 'apps/web'),
    logLevel: 'warn',
    build: { outDir: join(out, 'web'), emptyOutDir: true },
  });
  buildClient();
  // Last, so that a build that fails half-way counts as stale.
  const chunks = [pages as RolldownOutput, await buildServer()].flatMap(({ output }) => output);
  const modules = chunks.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : []));
  // The icons are copied out of their package, not imported.
  await writeFile(join(out, 'NOTICES.txt'), licenceNotices([...modules, join(ROOT, 'apps/web/node_modules/lucide')]));
}
