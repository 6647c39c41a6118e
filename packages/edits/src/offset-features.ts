import {
  coerce,
  containsPoint,
  difference,
  distanceAlong,
  distanceTo,
  fromParts,
  type Geometry,
  keepingValid,
  length,
  type OffsetOptions,
  offsetCurve,
  type Position,
  positionsAlong,
  vertexAddress,
  withParts,
} from '@metes/geometry';
import {
  checkStoredValue,
  defaultProperties,
  type Feature,
  type Layer,
  type Properties,
  propertyOf,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { copyOf } from './feature-changes.ts';
import { type Plane, throughPlane } from './plane.ts';
import type { Proposal, ProposedInsert } from './proposal.ts';

/** One line or ring of a geometry. */
export interface Curve {
  readonly part: number;
  readonly path: number;
}

export function curveAt(geometry: Geometry, vertex: number): Curve {
  return vertexAddress(geometry, vertex) ?? { part: 0, path: 0 };
}

/** A ring stands for the polygon that it surrounds. */
export function shapeOfCurve({ parts, layout }: Geometry, { part, path }: Curve): Geometry {
  return fromParts([{ kind: parts[part].kind, paths: [parts[part].paths[path]] }], layout);
}

/** The offset at which the parallel passes through `place`: positive to the left of a line, and outside a ring. */
export function offsetThrough(shape: Geometry, place: Position): number {
  const [{ kind, paths }] = shape.parts;
  const line = fromParts([{ kind: 'line', paths }], shape.layout);
  const away = distanceTo(line, place);
  if (kind === 'polygon') return containsPoint(shape, place) ? -away : away;
  // At a sharp corner one segment alone can name the wrong side, so the two that meet there are averaged.
  const along = distanceAlong(line, place);
  const hair = length(line) * 1e-9;
  const leftness = positionsAlong(line, [along - hair, along + hair]).reduce((sum, { position: [x, y], angle }) => {
    const radians = (angle * Math.PI) / 180;
    return sum + Math.cos(radians) * (place[1] - y) - Math.sin(radians) * (place[0] - x);
  }, 0);
  return leftness < 0 ? -away : away;
}

export interface Offset extends OffsetOptions {
  readonly distance: number;
}

/** `geometry` with one curve replaced by its parallel. */
export function withOffset(geometry: Geometry, curve: Curve, offset: Offset): Geometry | Refusal {
  const moved = offsetCurve(shapeOfCurve(geometry, curve), offset.distance, offset);
  if (isRefusal(moved)) return moved;
  const rings = geometry.parts[curve.part].paths.map((_, path) =>
    path === curve.path ? moved : shapeOfCurve(geometry, { ...curve, path }),
  );
  const part = rings.length > 1 ? difference(rings[0], rings.slice(1)) : moved;
  if (!part || isRefusal(part)) return part ?? refuse('nothing_left.offset');
  return keepingValid(
    geometry,
    withParts(geometry, geometry.parts.toSpliced(curve.part, 1, ...part.parts)),
    'invalid_result.distance',
  );
}

/** Defaults, under the values of another layer's feature that fit a field of the same name. */
function matchingValues({ fields }: Layer, { properties }: Feature): Properties {
  const matching = fields.flatMap((field) => {
    const checked = checkStoredValue(field, propertyOf(properties, field.name));
    return field.unique || field.readOnly || isRefusal(checked) || checked.value === null
      ? []
      : [[field.name, checked.value]];
  });
  return { ...defaultProperties(fields), ...Object.fromEntries(matching) };
}

/** Adds the parallel of `shape`, which is a curve of `source` in the CRS of `layer`. A line layer takes a ring as a line. */
export function proposeOffsetCopy(
  layer: Layer,
  source: { readonly layer: Layer; readonly feature: Feature },
  shape: Geometry,
  offset: Offset,
  plane: Plane,
): Proposal | Refusal {
  const moved = throughPlane(plane, shape, (flat) => offsetCurve(flat, offset.distance, offset));
  const copies = isRefusal(moved) ? moved : coerce(moved, layer.geometryType ?? 'GEOMETRY');
  if (isRefusal(copies)) return copies;
  const add = (geometry: Geometry): ProposedInsert =>
    source.layer.id === layer.id
      ? copyOf(layer, source.feature, geometry)
      : { op: 'insert', layer: layer.id, geometry, properties: matchingValues(layer, source.feature) };
  return { label: 'Add offset curve', changes: copies.map(add) };
}
