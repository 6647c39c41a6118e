import { type CrsDefinition, gridsBetween, WGS84 } from '@metes/model';
import { send } from './http.ts';

const grids = new Map<string, Uint8Array>();

async function loadGrid(name: string): Promise<[string, Uint8Array]> {
  if (!grids.has(name)) {
    const response = await send('GET /api/crs/grids/:name', { name });
    grids.set(name, new Uint8Array(await response.arrayBuffer()));
  }
  return [name, grids.get(name) as Uint8Array];
}

/** Gives new definitions the datum grids that the server uses between them and the others, so that both convert alike. */
export async function withGrids(
  added: readonly CrsDefinition[],
  others: readonly CrsDefinition[] = [],
): Promise<readonly CrsDefinition[]> {
  const needed = added.flatMap((crs) => [WGS84, ...added, ...others].flatMap((other) => gridsBetween(crs, other)));
  if (needed.length === 0) return added;
  const gridData = new Map(await Promise.all([...new Set(needed)].map(loadGrid)));
  return added.map((crs) => ({ ...crs, gridData }));
}
