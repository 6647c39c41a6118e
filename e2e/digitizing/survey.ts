import type { Locator, Page } from 'playwright-core';
import { expect } from 'vitest';
import { openPage, type PageOptions } from '../support/pages.ts';
import { createProjectOn, sharedSite } from '../support/site.ts';

type Place = readonly [number, number];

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
  readonly page: Page;
  pixel(place: Place): Promise<[number, number]>;

  click(...places: Place[]): Promise<void>;
  rightClick(place: Place): Promise<void>;
  keys(...keys: string[]): Promise<void>;
  button(name: string): Locator;
  /** Saves, and gives the vertices of each feature as PostGIS has them. */
  save(layer: string): Promise<Place[][]>;
  read(layer: string): Promise<Place[][]>;
}

/** Opens a project of its own around the origin, with the first layer in edit mode. The layers' WKT gives their types. */
export async function openSurvey(
  layers: Record<string, readonly string[]>,
  options: PageOptions = {},
): Promise<Survey> {
  const ids = Object.keys(layers);
  const fields = [{ name: 'name', type: 'text' as const }];
  const project = await createProjectOn(
    await sharedSite(),
    ids.map((id) => ({ id, crs: 'EPSG:25832', geometryType: layers[id][0].split(' ')[0], fields })),
  );
  await project.commit(
    ids.flatMap((layer) => layers[layer].map((geometry) => ({ op: 'insert', layer, geometry, properties: {} }))),
  );
  const page = await openPage(project.owner, `/p/${project.id}?layer=${ids[0]}#${ORIGIN},${METRES_PER_PIXEL}`, options);
  const map = page.getByRole('application', { name: 'Map' });
  const button = (name: string): Locator => page.getByRole('button', { name, exact: true }).first();
  await map.waitFor();
  await page.waitForLoadState('networkidle');
  await button('Toggle editing').click();

  const pixel = async ([x, y]: Place): Promise<[number, number]> => {
    const box = (await map.boundingBox()) as { x: number; y: number; width: number; height: number };
    return [box.x + box.width / 2 + x / METRES_PER_PIXEL, box.y + box.height / 2 - y / METRES_PER_PIXEL];
  };
  const read = async (layer: string): Promise<Place[][]> => {
    const { features } = await project.owner.get(`${project.path}/layers/${layer}/features`);
    return features.map(({ geometry: { type, coordinates } }) => (type === 'Polygon' ? coordinates[0] : coordinates));
  };
  const head = async (): Promise<number> => (await project.owner.get(project.path)).head;
  return {
    page,
    pixel,
    button,
    read,
    async click(...places): Promise<void> {
      for (const place of places) await page.mouse.click(...(await pixel(place)));
    },
    rightClick: async (place) => page.mouse.click(...(await pixel(place)), { button: 'right' }),
    async keys(...keys): Promise<void> {
      for (const key of keys) await (/^-?[\d.,]{2,}$/.test(key) ? page.keyboard.type(key) : page.keyboard.press(key));
    },
    async save(layer): Promise<Place[][]> {
      const before = await head();
      await button('Save layer edits').click();
      await expect.poll(head).toBeGreaterThan(before);
      return read(layer);
    },
  };
}
