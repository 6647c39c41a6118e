import type { Stores } from '@metes/editor';
import { vertexAt } from '@metes/geometry';
import { conversionDoubt, conversionRefusal, type Layer } from '@metes/model';
import type { Refusal } from '@metes/refusals';

/** Why the layer cannot be shown on this map, or null. */
export function whyNotShown({ project }: Stores<'project'>, { crs }: Layer): Refusal | null {
  return crs === null ? null : conversionRefusal(project.crs(crs), project.crs(project.mapCrs.value));
}

/** Why the layer's features may be drawn over a metre from where they are, or null. */
export function shownDoubt({ project, features }: Stores<'project' | 'features'>, { id, crs }: Layer): Refusal | null {
  if (crs === null || crs === project.mapCrs.value) return null;
  const store = features.of(id);
  const geometry = store.stored(store.storedIds()[0])?.geometry;
  const place = geometry && vertexAt(geometry, 0);
  return place ? conversionDoubt(project.crs(crs), project.crs(project.mapCrs.value), [place]) : null;
}

/** Why what is drawn in the middle of the map may be stored over a metre off, or null. */
export function drawingDoubt({ project }: Stores<'project'>, { crs }: Layer): Refusal | null {
  if (crs === null) return null;
  const [left, bottom, right, top] = project.viewport.value.box;
  const middle = [(left + right) / 2, (bottom + top) / 2] as const;
  return conversionDoubt(project.crs(project.mapCrs.value), project.crs(crs), [middle]);
}
