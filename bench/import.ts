import { execFileSync } from 'node:child_process';
import { openAsBlob, readFileSync, writeFileSync } from 'node:fs';
import { CRS } from './parcel-data.ts';
import { type Benchmark, type Figure, timeMs } from './stage.ts';

const PROJECT = '/api/projects/big';

/** Linux keeps a process's peak, its worker threads included, and forgets it when asked. */
async function peakMegabytes(pid: number, work: () => Promise<void>): Promise<number | undefined> {
  if (process.platform === 'linux') writeFileSync(`/proc/${pid}/clear_refs`, '5');
  await work();
  if (process.platform !== 'linux') return undefined;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}

/** Both load the same GeoPackage into an indexed table. Metes's time includes the upload and a validity check. */
export const importBenchmark: Benchmark = async ({ server, admin, databaseUrl, parcelCount, parcelFile }) => {
  const file = await parcelFile(parcelCount);
  const work = `Import ${parcelCount.toLocaleString('en')} parcels from GeoPackage`;
  let baseline: number | undefined;
  if (databaseUrl) {
    // GDAL knows only the long name of the scheme.
    const target = `PG:${databaseUrl.replace(/^postgres:/, 'postgresql:')}`;
    const options = '-f PostgreSQL -nln ogr_parcels -overwrite --config PG_USE_COPY YES'.split(' ');
    baseline = await timeMs(() => execFileSync('ogr2ogr', [...options, target, file]));
    execFileSync('ogrinfo', [target, '-sql', 'drop table ogr_parcels']);
  }
  await admin.send('DELETE', PROJECT);
  await admin.post('/api/projects', { id: 'big', name: 'big', crs: CRS });
  const upload = async (): Promise<void> => {
    const response = await fetch(`${admin.url}${PROJECT}/imports?filename=parcels.gpkg&layer=parcels`, {
      method: 'POST',
      // Without lines of progress, fetch gives up after five minutes.
      headers: { authorization: `Bearer ${admin.token}`, accept: 'application/x-ndjson' },
      body: await openAsBlob(file),
    });
    const last = (await response.text()).trim().split('\n').at(-1) ?? '';
    if (JSON.parse(last).result?.layers[0].featureCount !== parcelCount) throw new Error(`The import failed: ${last}`);
  };
  let metes = 0;
  const peak = await peakMegabytes(server.pid, async () => {
    metes = await timeMs(upload);
  });
  const figures: Figure[] = [{ work, unit: 'ms', metes, baseline, target: baseline && 3 }];
  if (peak)
    figures.push({
      work: "The server's peak memory in that import",
      unit: 'MB',
      metes: peak,
      target: baseline && 1024,
    });
  return figures;
};
