// Usage: pnpm bench [--embedded | --database-url URL] [--parcels N] [NAME...]
import { execFileSync } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { signIn } from '../apps/server/src/testing/client.ts';
import { createDatabase, startCluster } from '../apps/server/src/testing/native-cluster.ts';
import { ADMIN_PASSWORD, launchServer } from '../e2e/support/server-process.ts';
import { ROOT } from '../scripts/source-files.ts';
import { dragBenchmark } from './drag.ts';
import { drawBenchmark, panBenchmark } from './draw.ts';
import { importBenchmark } from './import.ts';
import { liveBenchmark } from './live.ts';
import { longHistoryBenchmark } from './long-history.ts';
import { longSessionBenchmark } from './long-session.ts';
import { parcelFile } from './parcel-data.ts';
import { rulesBenchmark } from './rules.ts';
import { saveBenchmark } from './save.ts';
import { snappingBenchmark } from './snapping.ts';
import type { Benchmark, Figure } from './stage.ts';

/** Drawing, panning, saving and the rules use the layer that the import leaves. */
const BENCHMARKS: Record<string, Benchmark> = {
  import: importBenchmark,
  draw: drawBenchmark,
  pan: panBenchmark,
  save: saveBenchmark,
  rules: rulesBenchmark,
  drag: dragBenchmark,
  live: liveBenchmark,
  history: longHistoryBenchmark,
  session: longSessionBenchmark,
  // Last, as it blocks this process for longer than the server keeps a connection open.
  snapping: snappingBenchmark,
};

function tableRow({ work, unit, metes, baseline, target }: Figure): string {
  const number = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });
  const ratio = baseline === undefined ? undefined : metes / baseline;
  const verdict =
    target === undefined
      ? ''
      : `${ratio === undefined ? `${target} ${unit}` : target}${(ratio ?? metes) > target ? ', **missed**' : ''}`;
  return `| ${work} | ${number(metes)} ${unit} | ${baseline === undefined ? '' : `${number(baseline)} ${unit}`} | ${ratio?.toFixed(2) ?? ''} | ${verdict} |`;
}

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    embedded: { type: 'boolean' },
    'database-url': { type: 'string' },
    parcels: { type: 'string', default: '1000000' },
  },
});
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose among ${Object.keys(BENCHMARKS).join(', ')}.`);

const dist = join(ROOT, '.cache/bench/dist');
execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts', '--if-stale', '--out', dist], {
  cwd: ROOT,
  stdio: 'inherit',
});
const folder = await mkdtemp(join(tmpdir(), 'metes-bench-'));
const cluster = flags.embedded || flags['database-url'] ? undefined : await startCluster({ durable: true });
const databaseUrl = flags['database-url'] ?? (cluster ? await createDatabase(cluster.url) : null);
const server = await launchServer(join(dist, 'cli.js'), [
  '--no-demo',
  ...(databaseUrl ? ['--database-url', databaseUrl] : ['--data-dir', folder]),
]);
try {
  const stage = {
    server,
    databaseUrl,
    parcelFile,
    parcelCount: Number(flags.parcels),
    admin: await signIn(server.url, 'admin', ADMIN_PASSWORD),
  };
  const needsParcels =
    names.some((name) => ['draw', 'pan', 'save', 'rules'].includes(name)) &&
    (await stage.admin.send('GET', '/api/projects/big')).status === 404;
  console.log(
    `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}, ${databaseUrl ? 'PostgreSQL' : 'embedded'}, ${flags.parcels} parcels\n`,
  );
  console.log('| Work | Metes | Baseline | Ratio | Target |\n|---|--:|--:|--:|---|');
  for (const [name, benchmark] of Object.entries(BENCHMARKS)) {
    if (names.length > 0 && !names.includes(name) && !(name === 'import' && needsParcels)) continue;
    for (const figure of await benchmark(stage)) console.log(tableRow(figure));
  }
} finally {
  await server.stop();
  await cluster?.stop();
  await rm(folder, { recursive: true, force: true });
}
