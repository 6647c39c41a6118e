import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type CrsDefinition, readGrid } from '@metes/model';
import { StartupError } from '../../base/startup-error.ts';
import { gdal } from './gdal.ts';
import { queryProj } from './proj-database.ts';

/* The datum grids in METES_GRIDS_DIR. A grid is read when a CRS first needs it, and then kept. */

/** Paths by the file's name in lower case. */
let files = new Map<string, string>();
let loaded = new Map<string, Promise<Uint8Array | undefined>>();
let completed = new WeakMap<CrsDefinition, Promise<CrsDefinition>>();

/** For the whole process. */
export function useGridsFolder(folder: string | undefined): void {
  try {
    const names = folder ? readdirSync(folder) : [];
    files = new Map(names.map((name) => [name.toLowerCase(), resolve(join(folder ?? '', name))]));
  } catch (error) {
    throw new StartupError(`METES_GRIDS_DIR: ${folder} cannot be read (${(error as NodeJS.ErrnoException).code}).`);
  }
  loaded = new Map();
  completed = new WeakMap();
}

/** Under PROJ's name, or under the one that its makers gave it. */
function pathOf(grid: string): string | undefined {
  const aliases = queryProj<{ name: string | null }>(
    `select old_proj_grid_name as name from grid_alternatives where proj_grid_name = ?1
     union select original_grid_name from grid_alternatives where proj_grid_name = ?1 and not inverse_direction`,
    grid,
  );
  const usable = aliases.flatMap(({ name }) => (name && /\.gsb$/i.test(name) ? name : []));
  return [grid, ...usable].map((name) => files.get(name.toLowerCase())).find(Boolean);
}

async function readFrom(path: string): Promise<Uint8Array | undefined> {
  const file = await readFile(path).catch(() => undefined);
  const bytes = file && /\.tiff?$/i.test(path) ? await gdal.run('convertGrid', [file]) : file;
  if (!bytes || !readGrid(bytes)) {
    console.error(`${path} is no datum grid that Metes can read, so it is not used.`);
    return undefined;
  }
  // Workers then get it without a copy.
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return shared;
}

/** As NTv2. Undefined if it is not installed. */
export async function loadGrid(grid: string): Promise<Uint8Array | undefined> {
  const path = files.size > 0 && /\.(gsb|tiff?)$/i.test(grid) && pathOf(grid);
  if (!path) return undefined;
  if (!loaded.has(path)) loaded.set(path, readFrom(path));
  return loaded.get(path)?.catch((error) => {
    loaded.delete(path);
    throw error;
  });
}

async function complete(crs: CrsDefinition): Promise<CrsDefinition> {
  const steps = crs.shifts?.flatMap((shift) => shift.steps) ?? [];
  const gridData = new Map<string, Uint8Array>();
  for (const grid of new Set(steps.flatMap((step) => (step.kind === 'grid' ? step.grid : [])))) {
    const bytes = await loadGrid(grid);
    if (bytes) gridData.set(grid, bytes);
  }
  return gridData.size > 0 ? { ...crs, installedGrids: [...gridData.keys()], gridData } : crs;
}

export async function withGrids(crs: CrsDefinition): Promise<CrsDefinition> {
  if (files.size === 0) return crs;
  if (!completed.has(crs)) completed.set(crs, complete(crs));
  return (completed.get(crs) as Promise<CrsDefinition>).catch((error) => {
    completed.delete(crs);
    throw error;
  });
}
