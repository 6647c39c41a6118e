import {
  addPart,
  addRing,
  area,
  deleteHoles,
  deletePart,
  deleteRing,
  distanceTo,
  fillRing,
  type Geometry,
  isRefusal,
  leastBy,
  type Position,
  type Refusal,
  refuse,
  reversePath,
  singleParts,
  withParts,
} from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import {
  changesTo,
  copyOf,
  holdsSeveralParts,
  proposeEach,
  proposeShapes,
  singlePartRefusal,
} from './feature-changes.ts';
import type { Proposal, ProposedChange } from './proposal.ts';
import { hasPolygon, touchedBy } from './tolerance.ts';

const OUTSIDE = refuse('ring_outside', 'Draw the ring inside a polygon. It may touch the outline at one point.');
const NO_HOLE = refuse('no_hole', 'Click inside a hole of a polygon.');

function polygonsAmong(features: readonly Feature[]): Feature[] {
  return features.filter(({ geometry }) => hasPolygon(geometry));
}

/** Where `drawn` touches an outline, both get the vertex, so that they stay together on the grid and when it is moved. */
function pinnedTo(geometry: Geometry, drawn: Geometry): Geometry {
  return hasPolygon(geometry) ? touchedBy(geometry, drawn) : geometry;
}

/** Of polygons that lie on or in each other, the smallest that takes it. */
function proposeFirst(
  features: readonly Feature[],
  propose: (feature: Feature) => Proposal | Refusal,
  whenNone: Refusal,
): Proposal | Refusal {
  const shellArea = ({ geometry }: Feature): number => (geometry ? area(deleteHoles(geometry)) : 0);
  let refusal = whenNone;
  for (const feature of polygonsAmong(features).sort((a, b) => shellArea(a) - shellArea(b))) {
    const proposal = propose(feature);
    if (!isRefusal(proposal)) return proposal;
    if (refusal === whenNone && proposal.code !== whenNone.code) refusal = proposal;
  }
  return refusal;
}

export function proposeAddRing(layer: Layer, features: readonly Feature[], ring: Geometry): Proposal | Refusal {
  const pierce = (feature: Feature): Proposal | Refusal =>
    proposeShapes('Add ring', layer, [feature], (geometry) => addRing(pinnedTo(geometry, ring), ring));
  return proposeFirst(features, pierce, OUTSIDE);
}

/** A new ring takes ground from its parent, as a split does. A hole that was there takes none, so its filling is a copy. */
export function fillingChanges(
  layer: Layer,
  feature: Feature,
  [holed, filling]: readonly Geometry[],
  isNewRing: boolean,
): ProposedChange[] {
  return isNewRing ? changesTo(layer, feature, [holed, filling]) : [copyOf(layer, feature, filling)];
}

/** `where` is a new ring, or a place in a hole. */
export function proposeFillRing(
  layer: Layer,
  features: readonly Feature[],
  where: Geometry | Position,
): Proposal | Refusal {
  const isNewRing = 'parts' in where;
  const fill = (geometry: Geometry, feature: Feature): ProposedChange[] | Refusal => {
    const pieces = fillRing(isNewRing ? pinnedTo(geometry, where) : geometry, where);
    return isRefusal(pieces) ? pieces : fillingChanges(layer, feature, pieces, isNewRing);
  };
  return proposeFirst(features, (feature) => proposeEach('Fill ring', [feature], fill), isNewRing ? OUTSIDE : NO_HOLE);
}

export function proposeDeleteRing(layer: Layer, features: readonly Feature[], place: Position): Proposal | Refusal {
  const close = (feature: Feature): Proposal | Refusal =>
    proposeShapes('Delete ring', layer, [feature], (geometry) => deleteRing(geometry, place));
  return proposeFirst(features, close, NO_HOLE);
}

export function addPartRefusal(layer: Layer, { geometry }: Feature): Refusal | null {
  return geometry?.parts.length && !holdsSeveralParts(layer)
    ? singlePartRefusal(layer, 'Add a feature instead.')
    : null;
}

/** It also gives a geometry to a feature that has none. */
export function proposeAddPart(layer: Layer, feature: Feature, part: Geometry): Proposal | Refusal {
  const result = addPartRefusal(layer, feature) ?? addPart(feature.geometry && pinnedTo(feature.geometry, part), part);
  return isRefusal(result) ? result : { label: 'Add part', changes: changesTo(layer, feature, result) };
}

/** The index of the part nearest to `place`. */
export function nearestPart(geometry: Geometry, place: Position): number {
  const distances = singleParts(geometry).map((part) => distanceTo(part, place));
  return leastBy(distances.keys(), (at) => distances[at]) ?? 0;
}

/** A feature that loses its last part stays, without a geometry. */
export function proposeDeletePart(layer: Layer, feature: Feature, place: Position): Proposal | Refusal {
  return proposeShapes('Delete part', layer, [feature], (geometry) => deletePart(geometry, place, Infinity));
}

export function proposeReverse(layer: Layer, feature: Feature, place: Position): Proposal | Refusal {
  return proposeShapes('Reverse line', layer, [feature], (geometry) => {
    const at = nearestPart(geometry, place);
    const part = geometry.parts[at];
    if (part?.kind !== 'line') return refuse('wrong_geometry_kind', 'Click on a line.');
    return withParts(geometry, geometry.parts.with(at, { ...part, paths: part.paths.map(reversePath) }));
  });
}
