import {
  centroid,
  fromParts,
  type Geometry,
  length,
  mapPositions,
  type PlaceAlong,
  type Position,
  positionsAlong,
  rotate,
  samePlace,
  scale,
  translate,
  withLayout,
  withXY,
} from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { copyOf, proposeEach, proposeShapes } from './feature-changes.ts';
import { onPlane, type Plane, throughPlane } from './plane.ts';
import type { Proposal } from './proposal.ts';

/** The centroid of all their geometries together. */
export function centerOf(features: readonly Feature[]): Position | null {
  const parts = features.flatMap(({ geometry }) => (geometry ? withLayout(geometry, 'XY').parts : []));
  return centroid(fromParts(parts, 'XY'));
}

/** A vertex at `from` lands on the very bits of `to`, which adding a difference does not promise. */
export function carried(geometry: Geometry, from: Position, to: Position): Geometry {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const landing: Position = [from[0] + dx, from[1] + dy];
  const moved = translate(geometry, dx, dy);
  return samePlace(landing, to)
    ? moved
    : mapPositions(moved, (p) => (samePlace(p, landing) ? withXY(p, to[0], to[1]) : p));
}

export function proposeCopies(
  layer: Layer,
  features: readonly Feature[],
  from: Position,
  to: Position,
): Proposal | Refusal {
  return proposeEach('Copy and move features', features, (geometry, feature) => [
    copyOf(layer, feature, carried(geometry, from, to)),
  ]);
}

export function proposeScale(
  layer: Layer,
  features: readonly Feature[],
  factor: number,
  anchor: Position,
): Proposal | Refusal {
  if (!(factor > 0)) return refuse('bad_argument.factor');
  const proposal = proposeShapes('Scale features', layer, features, (geometry) => scale(geometry, factor, anchor));
  return isRefusal(proposal) ? proposal : { ...proposal, keepsVertices: true };
}

export interface Row {
  /** Alone, it spreads the copies evenly up to the end of the line. */
  readonly count?: number;
  /** Alone, it gives as many copies as fit. */
  readonly spacing?: number;
  /** The copies turn as the line does. */
  readonly turning: boolean;
}

const MOST_COPIES = 10_000;

/** Each copy lies to its place on `line` as the originals lie to the line's start. */
export function proposeRow(
  layer: Layer,
  features: readonly Feature[],
  line: Geometry,
  { count, spacing, turning }: Row,
  plane: Plane,
): Proposal | Refusal {
  const way = onPlane(plane, line);
  const step = spacing ?? length(way) / (count ?? 1);
  const fitting = Math.min(count ?? Infinity, Math.floor(length(way) / step + 1e-9));
  if (!(fitting > 0)) return refuse('too_short');
  if (fitting * features.length > MOST_COPIES) {
    return refuse('too_many', { limit: MOST_COPIES.toLocaleString('en') });
  }
  const [start, ...places] = positionsAlong(
    way,
    Array.from({ length: fitting + 1 }, (_, i) => i * step),
  );
  const placed = (flat: Geometry, { position, angle }: PlaceAlong): Geometry =>
    carried(turning ? rotate(flat, start.angle - angle, start.position) : flat, start.position, position);
  return proposeEach('Copy features along a line', features, (geometry, feature) =>
    places.map((place) =>
      copyOf(
        layer,
        feature,
        throughPlane(plane, geometry, (flat) => placed(flat, place)),
      ),
    ),
  );
}
