import type { NewLayer } from '@metes/api/layers';
import { area, boxPolygon, formatWkt, type Geometry, parseWkt } from '@metes/geometry';
import type { Client } from './client.ts';

export function box(left: number, bottom: number, right: number, top: number): string {
  return formatWkt(boxPolygon([left, bottom, right, top]));
}

export const WEST = box(-20, -10, 0, 10);
export const EAST = box(0, -10, 20, 10);

/** Its value is shared by area on a split, and summed on a merge. */
export const LOTS: NewLayer = {
  id: 'lots',
  geometryType: 'POLYGON',
  fields: [
    { name: 'owner', type: 'text' },
    { name: 'value', type: 'integer', splitPolicy: 'ratio', mergePolicy: 'sum' },
  ],
};

export interface Lot {
  readonly id: number;
  readonly area: number;
  readonly owner: string | null;
  readonly value: number | null;
  readonly wkt: string;
}

/** In order of key, with areas to the square millimetre. */
export async function readLots(client: Client, path: string, layer = 'lots'): Promise<Lot[]> {
  const { features } = await client.get(`${path}/layers/${layer}/features?geometry=wkt`);
  return features.map(({ id, geometry, properties }: { id: number; geometry: string; properties: object }) => ({
    id,
    area: Math.round(area(parseWkt(geometry) as Geometry) * 1e6) / 1e6,
    wkt: geometry,
    ...properties,
  }));
}
