import type { Client } from '../../apps/server/src/testing/client.ts';
import { MapPage, type Place } from './map-driver.ts';
import { openPage, type PageOptions } from './pages.ts';

export { MapPage, type Place };

export interface MapOptions extends PageOptions {
  readonly layer?: string;
  readonly center?: Place;
  /** Map units per pixel. */
  readonly resolution?: number;
}

export async function openMap(user: Client, project: string, options: MapOptions = {}): Promise<MapPage> {
  const { layer, center = [0, 0], resolution = 0.125, ...settings } = options;
  const page = await openPage(user, `/p/${project}${layer ? `?layer=${layer}` : ''}#${center},${resolution}`, settings);
  return new MapPage(page, center, resolution).ready();
}
