import {
  equalGeometries,
  fromGeoJson,
  type Geometry,
  hasM,
  hasZ,
  mapPositions,
  type Position,
  parseTypeName,
  segmentize,
  toGeoJson,
  vertexCount,
  withLayout,
  withXY,
} from '@metes/geometry';
import { groupBy, isFinitePosition } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { Problem, problem } from '../../base/problem.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { type CollectionCrs, inward, inwardAcrossSeam, type OgcCrs, outward, outwardShape } from './crs.ts';

/** Clients write coordinates back with as few as 15 digits. */
function placeOf([x, y]: Position): string {
  return `${x.toPrecision(14)} ${y.toPrecision(14)}`;
}

function placesOf({ parts }: Geometry): string {
  return parts
    .flatMap(({ paths }) => paths.map(({ points }) => points.map((point) => [placeOf(point), point[2]])))
    .join(';');
}

function readGeoJson(value: unknown): Geometry {
  const geometry = fromGeoJson(value, { lenient: true });
  if (isRefusal(geometry)) throw new Problem(geometry);
  return geometry;
}

/**
 * The GeoJSON of a request in the layer's terms, or undefined if it is what the client was given for `stored`.
 * A vertex that the client did not move keeps its exact coordinates, its M, and its Z unless the client gives one.
 */
export function receiveGeometry(
  value: unknown,
  layer: StoredLayer,
  systems: CollectionCrs,
  crs: OgcCrs,
  stored: Geometry | null,
): Geometry | null | undefined {
  if (value === null) return stored ? null : undefined;
  const given = readGeoJson(value);
  const typeName = parseTypeName(layer.geometryType ?? '');
  const layout = isRefusal(typeName) ? given.layout : typeName.layout;
  const straight = stored && segmentize(withLayout(stored, layout));
  const shown = stored && outwardShape(systems, crs, stored);
  const wasCut = shown && straight && vertexCount(shown) !== vertexCount(straight);
  if (wasCut && placesOf(readGeoJson(toGeoJson(shown, { standard: true }))) === placesOf(given)) return undefined;
  const out = outward(systems, crs);
  const back = inward(systems, crs);
  const vertices = straight?.parts.flatMap(({ paths }) => paths.flatMap(({ points }) => points)) ?? [];
  const known = groupBy(vertices, (position) => placeOf(out(position)));
  const isOnlyMoved = vertexCount(given) === vertices.length;
  /** Vertices in one place, as at a vertical drop, are told apart by their order. */
  const storedAt = (position: Position): Position | undefined => {
    const stacked = known.get(placeOf(position)) ?? [];
    return stacked.length > 1 ? stacked.shift() : stacked[0];
  };
  if (hasZ(given.layout) && !hasZ(layout)) throw problem('wrong_geometry_type.no_heights', { layer: layer.name });

  const placed = mapPositions(given, (position, index): Position => {
    const old = storedAt(position);
    const [x, y] = old ?? back(position);
    if (!isFinitePosition([x, y])) {
      throw problem('invalid_geometry.outside_crs', { x: position[0], y: position[1], crs: crs.uri });
    }
    // A client that was given no height for a vertex sends back 0.
    const wasUnknown = Number.isNaN((old ?? (isOnlyMoved ? vertices[index] : undefined))?.[2]);
    const isUnknown = Number.isNaN(position[2]) || (!position[2] && wasUnknown);
    const z = isUnknown ? (old?.[2] ?? Number.NaN) : (position[2] ?? old?.[2]);
    if (hasZ(layout) && z === undefined) throw problem('wrong_geometry_type.heights', { layer: layer.name });
    const measures = [...(hasZ(layout) ? [z] : []), ...(hasM(layout) ? [position[3] ?? old?.at(-1) ?? 0] : [])];
    return [x, y, ...measures] as Position;
  });
  const plain = { ...placed, layout };
  const asGiven = given.parts.flatMap(({ paths }) => paths.flatMap(({ points }) => points));
  const measured = mapPositions(plain, (position, index) => withXY(position, asGiven[index][0], asGiven[index][1]));
  const geometry = inwardAcrossSeam(layer, systems, crs, measured, plain);
  const asShown = (each: Geometry): Geometry => readGeoJson(toGeoJson(each));
  return straight && !hasM(given.layout) && equalGeometries(asShown(geometry), asShown(straight))
    ? undefined
    : geometry;
}
