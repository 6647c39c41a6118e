import type { NewLayer } from '@metes/api/layers';
import type { Geometry } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { geometryOf } from '../teammate.ts';
import type { Slots } from './reference.ts';

/** The first two are a transaction group. The last is deleted and made again now and then. */
export const SIMULATED_LAYERS: NewLayer[] = ['parcels', 'houses', 'wells'].map((id) => ({
  id,
  geometryType: 'POLYGON',
  transactionGroup: id === 'wells' ? null : 'cadastre',
  fields: ['text0', 'text1', 'tag'].map((name) => ({ name, type: 'text' })),
}));

/** The names of the two texts change, and their places do not. */
export function slotsOf(
  { fields }: Pick<Layer, 'fields'>,
  { geometry, properties }: Pick<Feature, 'geometry' | 'properties'>,
): Slots {
  const corners = geometry?.parts[0].paths[0].points.slice(0, 4) ?? [];
  return Object.fromEntries([
    ...[0, 1].map((at) => [`text${at}`, properties[fields[at].name] ?? null]),
    ...corners.map((corner, at) => [`corner${at}`, corner.join(' ')]),
  ]);
}

/** How the tags of a layer's features start, and not those of its namesake. */
export function tagPrefix({ id, identity = '' }: Layer): string {
  return `${id}.${identity.slice(0, 4)}-`;
}

export function shapeOfSlots(slots: Slots): Geometry {
  return geometryOf(`POLYGON ((${[0, 1, 2, 3, 0].map((at) => slots[`corner${at}`]).join(', ')}))`);
}

/** Near its place in a square of 100, so that any four make a valid ring, and like no other. */
export function newCorner(at: number, serial: number): string {
  return `${[0, 100, 100, 0][at] + serial / 100} ${[0, 0, 100, 100][at] + 1}`;
}
