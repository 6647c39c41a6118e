import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from '../apps/server/src/testing/client.ts';
import { ROOT } from '../scripts/source-files.ts';

const GENERATOR = join(import.meta.dirname, 'parcels.mjs');
export const CRS = 'EPSG:25832';

/** Where the parcels start, and how wide each is. */
export const ORIGIN = [500_000, 5_500_000] as const;
export const PARCEL_METRES = 30;

export const FIELDS = [
  { name: 'code', type: 'text' },
  { name: 'landuse', type: 'text' },
  { name: 'assessed', type: 'integer' },
];

export function parcelWkts(count: number): string[] {
  const csv = execFileSync(process.execPath, [GENERATOR, String(count)], { encoding: 'utf8', maxBuffer: 2 ** 30 });
  return csv.match(/POLYGON[^"]+/g) ?? [];
}

/** Made once, and kept in .cache. */
export async function parcelFile(count: number): Promise<string> {
  const folder = join(ROOT, '.cache/bench');
  const csv = join(folder, `parcels-${count}.csv`);
  const draft = join(folder, `parcels-${count}.draft.gpkg`);
  const file = join(folder, `parcels-${count}.gpkg`);
  if (existsSync(file)) return file;
  mkdirSync(folder, { recursive: true });
  rmSync(draft, { force: true });
  execFileSync('sh', ['-c', '"$0" "$1" "$2" > "$3"', process.execPath, GENERATOR, String(count), csv]);
  const options = `-nln parcels -nlt POLYGON -a_srs ${CRS} -oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO`;
  execFileSync('ogr2ogr', [draft, csv, ...options.split(' ')]);
  renameSync(draft, file);
  rmSync(csv);
  return file;
}

/** A project with one polygon layer, `parcels`, in place of any of that id. Returns its path. */
export async function createProject(admin: Client, id: string, wkts: readonly string[]): Promise<string> {
  const path = `/api/projects/${id}`;
  await admin.send('DELETE', path);
  await admin.post('/api/projects', { id, name: id, crs: CRS });
  await admin.post(`${path}/layers`, { id: 'parcels', geometryType: 'POLYGON', fields: FIELDS });
  const edits = wkts.map((geometry, at) => ({
    op: 'insert',
    layer: 'parcels',
    geometry,
    properties: { code: `P-${at}`, landuse: 'farm', assessed: at },
  }));
  await admin.post(`${path}/commits`, { edits });
  return path;
}
