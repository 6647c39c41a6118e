import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The build puts every chunk directly in dist/, beside the migrations and the web app. */
export const isBuilt = import.meta.url.endsWith('.js');

function locate(built: string, source: string): string {
  return fileURLToPath(new URL(isBuilt ? built : source, import.meta.url));
}

export const migrationsFolder = locate('./migrations', '../../../../migrations');
export const webFolder = locate('./web', '../../../../dist/web');

/** Holds GDAL and PROJ as WebAssembly, and their data. */
export function gdalFolder(): string {
  return dirname(createRequire(import.meta.url).resolve('gdal3.js'));
}
