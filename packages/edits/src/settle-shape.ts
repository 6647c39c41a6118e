import {
  area,
  fitToType,
  fromParts,
  type Geometry,
  isCurvedType,
  isMultiType,
  isValid,
  parseTypeName,
  segmentize,
  type TypeName,
  validityProblem,
  withLayout,
} from '@metes/geometry';
import { draftId, isFinitePosition } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { applyPrecision } from './grid-precision.ts';
import { inheritProperties, writtenProperties } from './inherit-properties.ts';
import type { Shaping, Step } from './proposal.ts';
import type { Surroundings } from './surroundings.ts';

export function shapingOf(step: Step, surroundings: Surroundings): Shaping | null {
  const layer = surroundings.layer(step.layer);
  if (!layer || step.op === 'delete' || !step.geometry) return null;
  const source =
    step.op === 'update' ? surroundings.feature(step) : step.parent?.as === 'split' ? step.parent.feature : null;
  return { step, layer, before: source?.geometry ?? null, geometry: step.geometry };
}

/** In the layer's dimensions and, unless the layer holds arcs, in chords. */
function conformed({ step, layer, before, geometry }: Shaping, type: TypeName): Geometry | Refusal {
  if (!geometry.parts.every(({ paths }) => paths.every(({ points }) => points.every(isFinitePosition)))) {
    return refuse('outside_crs.place', { crs: String(layer.crs), layer: layer.name });
  }
  // A stored Z or M that the layer does not declare is refused further on, not dropped.
  const layout = step.op === 'update' && geometry.layout === before?.layout ? geometry.layout : type.layout;
  return withLayout(isCurvedType(type.type) ? geometry : segmentize(geometry), layout);
}

/** Its geometry as the layer would have it, before its neighbours have had their say. */
export function storedForm(shaping: Shaping): Geometry | Refusal {
  const { layer } = shaping;
  const type = layer.geometryType
    ? parseTypeName(layer.geometryType)
    : refuse('no_geometry.layer', { layer: layer.name });
  const geometry = isRefusal(type) ? type : conformed(shaping, type);
  return isRefusal(geometry) ? geometry : applyPrecision({ ...shaping, geometry });
}

/** A feature for each part. The largest stays the feature that it was. */
function pieces(shaping: Shaping, surroundings: Surroundings): Shaping[] {
  const { step, layer, geometry } = shaping;
  const [largest, ...rest] = geometry.parts
    .map((part) => fromParts([part], geometry.layout))
    .sort((a, b) => area(b) - area(a));
  const properties = { ...surroundings.feature(step)?.properties, ...writtenProperties(step, layer.fields) };
  const parent = { feature: { id: step.id, version: null, geometry, properties }, as: 'split' } as const;
  const shared = layer.fields.filter(({ splitPolicy, unique }) => splitPolicy === 'ratio' && !unique);
  const kept = { ...step, properties: { ...step.properties, ...inheritProperties(shared, parent, largest) } };
  const added = (piece: Geometry): Shaping => ({
    ...shaping,
    step: { op: 'insert', layer: layer.id, id: draftId(surroundings.newId()), geometry: piece, parent },
    geometry: piece,
  });
  return [{ ...shaping, step: kept, geometry: largest }, ...rest.map(added)];
}

function fitted({ layer, before, geometry }: Shaping, type: TypeName): Geometry | Refusal {
  // A geometry that is broken already must stay open to repair, one step at a time.
  const problem = layer.requireValid && validityProblem(geometry);
  if (problem && (!before || isValid(before))) {
    return refuse('invalid_geometry.required_valid', { layer: layer.name, problem: problem.reason });
  }
  return fitToType(geometry, type);
}

/** Several if the rules break it up and the layer holds single parts. */
export function settleShape(
  proposed: Shaping,
  fitToNeighbours: (shaping: Shaping) => Geometry | Refusal,
  surroundings: Surroundings,
): Shaping[] | Refusal {
  const { layer } = proposed;
  if (!layer.geometryType) return refuse('no_geometry.layer', { layer: layer.name });
  const type = parseTypeName(layer.geometryType);
  if (isRefusal(type)) return type;
  let shaping = proposed;
  // The grid goes before overlap, as rounding a cut edge would push it back into the neighbour.
  for (const rule of [conformed, applyPrecision, fitToNeighbours]) {
    const geometry = rule(shaping, type);
    if (isRefusal(geometry)) return geometry;
    shaping = { ...shaping, geometry };
  }
  const fellApart =
    !isMultiType(type.type) && proposed.geometry.parts.length === 1 && shaping.geometry.parts.length > 1;
  const settled: Shaping[] = [];
  for (const piece of fellApart ? pieces(shaping, surroundings) : [shaping]) {
    const geometry = fitted(piece, type);
    if (isRefusal(geometry)) return geometry;
    settled.push({ ...piece, geometry, step: { ...piece.step, geometry } });
  }
  return settled;
}
