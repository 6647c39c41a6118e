import type { Reply } from '../../apps/server/src/testing/client.ts';
import { MapPage, openMap, type Place } from '../support/map-page.ts';
import type { PageOptions } from '../support/pages.ts';
import { createProjectOn, sharedSite } from '../support/site.ts';

/** Tests count in metres from here, so that the stored coordinates are as large as real ones. */
const ORIGIN: Place = [500_000, 6_000_000];
const METRES_PER_PIXEL = 0.125;

export function stored([x, y]: Place): Place {
  return [ORIGIN[0] + x, ORIGIN[1] + y];
}

export const line = (...places: Place[]): string =>
  `LINESTRING (${places.map((place) => stored(place).join(' ')).join(', ')})`;
export const ring = (...places: Place[]): string =>
  `POLYGON (${line(...places, places[0]).slice('LINESTRING '.length)})`;

export interface Survey {
  /** Its places count from the origin. */
  readonly map: MapPage;
  /** Each is a key, or a number of two or more characters to type. */
  keys(...keys: string[]): Promise<void>;
  /** The stored features of a layer. */
  read(layer: string): Promise<Reply['body'][]>;
  /** Saves once there are that many edits, and gives the vertices of each feature as PostGIS has them. */
  save(layer: string, editCount?: number): Promise<Place[][]>;
}

/** Opens a project of its own, with the first layer in edit mode. The WKT of each layer gives its type. */
export async function openSurvey(
  layers: Record<string, readonly string[]>,
  options: PageOptions = {},
): Promise<Survey> {
  const ids = Object.keys(layers);
  const fields = [{ name: 'name', type: 'text' as const }];
  const { id, path, owner, commit } = await createProjectOn(
    await sharedSite(),
    ids.map((layer) => ({ id: layer, crs: 'EPSG:25832', geometryType: layers[layer][0].split(' ')[0], fields })),
  );
  await commit(
    ids.flatMap((layer) =>
      layers[layer].map((geometry, at) => ({
        op: 'insert',
        layer,
        geometry,
        properties: { name: `${layer} ${at + 1}` },
      })),
    ),
  );
  const { page } = await openMap(owner, id, {
    layer: ids[0],
    center: ORIGIN,
    resolution: METRES_PER_PIXEL,
    ...options,
  });
  const map = new MapPage(page, [0, 0], METRES_PER_PIXEL);
  await map.button('Toggle editing').click();
  const read = async (layer: string): Promise<Reply['body'][]> =>
    (await owner.get(`${path}/layers/${layer}/features`)).features;
  return {
    map,
    read,
    async keys(...keys): Promise<void> {
      for (const key of keys) await (/^-?[\d.,]{2,}$/.test(key) ? page.keyboard.type(key) : page.keyboard.press(key));
    },
    async save(layer, editCount = 1): Promise<Place[][]> {
      await map.holds(editCount);
      await map.button('Save layer edits').click();
      await map.holds(0);
      return (await read(layer)).map(({ geometry: { type, coordinates } }) =>
        type === 'Polygon' ? coordinates[0] : coordinates,
      );
    },
  };
}
