import type { Stores } from '@metes/editor';
import { type Plane, planeAt } from '@metes/edits/plane';
import { type Tolerance, toleranceOf } from '@metes/edits/tolerance';
import type { Position } from '@metes/geometry';
import { type Layer, unitName } from '@metes/model';

export function isGeographic({ project }: Stores<'project'>, layer: Layer): boolean {
  return project.crs(layer.crs ?? project.mapCrs.value).geographic;
}

/** `center` is in the layer's CRS. */
export function planeOf(editor: Stores<'project'>, layer: Layer, center: Position | null): Plane {
  return planeAt(isGeographic(editor, layer), center);
}

export function layerUnit({ project }: Stores<'project'>, layer: Layer): string {
  return unitName(project.crs(layer.crs ?? project.mapCrs.value));
}

/** The unit of the layer's plane. */
export function groundUnit(editor: Stores<'project'>, layer: Layer): string {
  return isGeographic(editor, layer) ? 'm' : layerUnit(editor, layer);
}

export function toleranceIn(editor: Stores<'project'>, layer: Layer): Tolerance {
  return toleranceOf(layer.precision, isGeographic(editor, layer));
}
