import { drawable } from '@metes/editor';
import type { Geometry } from '@metes/geometry';
import type { Layer } from '@metes/model';
import type { Mark } from './camera.ts';
import type { Workspace } from './workspace.ts';

/** `geometry` is in the layer's CRS. */
export function markOf(
  { editor }: Workspace,
  layer: Layer | undefined,
  geometry: Geometry | null | undefined,
  look: Omit<Mark, 'geometry'>,
): Mark[] {
  const drawn = layer && geometry && drawable(geometry, editor.project.toMap(layer), layer.geography);
  return drawn ? [{ ...look, geometry: drawn }] : [];
}
