import { type Geometry, segmentize } from '@metes/geometry';
import { acrossSeam, fromGeography, type Transform, transformGeometry } from '@metes/model';

const projected = new WeakMap<Geometry, { readonly transform: Transform; readonly result: Geometry | null }>();
/** By the result of `reproject`, from which it differs across 180° and over a pole. */
const carried = new WeakMap<Geometry, Geometry | null>();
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
export function drawable(geometry: Geometry, transform: Transform, isGeography = false): Geometry | null {
  const linear = chords.get(geometry) ?? (isGeography ? fromGeography(geometry) : segmentize(geometry));
  if (linear !== geometry) chords.set(geometry, linear);
  const plain = reproject(linear, transform);
  if (!plain || plain === linear) return plain;
  if (carried.has(plain)) return carried.get(plain) ?? null;
  const across = acrossSeam(linear, plain, transform, 'cut');
  carried.set(plain, across === undefined ? plain : across);
  return carried.get(plain) ?? null;
}
