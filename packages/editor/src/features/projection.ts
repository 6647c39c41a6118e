import { type Geometry, segmentize } from '@metes/geometry';
import { type Transform, transformGeometry } from '@metes/model';

const projected = new WeakMap<Geometry, { readonly transform: Transform; readonly result: Geometry | null }>();
const chords = new WeakMap<Geometry, Geometry>();

/** Vertex for vertex, so indices match those of `geometry`. Null if the target CRS cannot hold it. */
export function reproject(geometry: Geometry, transform: Transform): Geometry | null {
  const known = projected.get(geometry);
  if (known?.transform === transform) return known.result;
  const result = transformGeometry(geometry, transform);
  if (result !== geometry) projected.set(geometry, { transform, result });
  return result;
}

/** What the map draws. Arcs become chords first, as an arc is no longer one in another CRS. */
export function drawable(geometry: Geometry, transform: Transform): Geometry | null {
  const linear = chords.get(geometry) ?? segmentize(geometry);
  if (linear !== geometry) chords.set(geometry, linear);
  return reproject(linear, transform);
}
