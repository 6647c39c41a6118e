import { boxesIntersect, type Geometry, intersects, singleParts } from '@metes/geometry';
import { type FeatureRef, featureKey } from '@metes/model';
import { type Breach, featuresOf } from './breach.ts';
import type { Scene } from './scene.ts';
import { boxOfShape, extentOf, outside } from './shapes.ts';

/*
 * Real data starts dirty, so only a breach that a change makes or enlarges counts against it. Ids alone cannot tell which
 * those are: splitting 7 gives the new piece a share of an old overlap.
 *
 *   +-----+-+---+        +-----+-+---+
 *   |  7  |#| 8 |   →    |  7  |#| 8 |     7 and 8 overlapped by 20 m², and now 7 and the new piece do by 10 m² each.
 *   |     |#|   |        | new |#|   |     The old breach accounts for both.
 *   +-----+-+---+        +-----+-+---+
 *
 * So each piece of an old breach accounts for new ones up to its own size, if they are where it was and between the same
 * features, or between those that have taken their place.
 */

interface Piece {
  readonly breach: Breach;
  readonly shape: Geometry;
  size: number;
}

/** Sizes that differ by less than this share differ by rounding. */
const ROUNDING = 1e-6;

function piecesOf(scene: Scene, breach: Breach): Piece[] {
  const { shape, size, spot } = breach;
  if (spot !== undefined) return [{ breach, shape, size }];
  return singleParts(shape).map((part) => ({ breach, shape: part, size: extentOf(scene.onPlane(part)) }));
}

function lacking(own: Breach, other: Breach): FeatureRef[] {
  const keys = new Set(featuresOf(other).map(({ layer, id }) => featureKey(layer, id)));
  return featuresOf(own).filter(({ layer, id }) => !keys.has(featureKey(layer, id)));
}

/** Those of `present` that `earlier` does not account for. */
export function newOrLarger(
  scene: Scene,
  present: readonly Breach[],
  earlier: readonly Breach[],
  isChanged: (feature: FeatureRef) => boolean,
): Breach[] {
  if (earlier.length === 0) return [...present];
  const { tolerance, rule } = scene.binding;
  const old = earlier.flatMap((breach) => piecesOf(scene, breach));
  const differing = (a: Breach, b: Breach): FeatureRef[] => [...lacking(a, b), ...lacking(b, a)];
  // A gap is the same one whoever lies around it.
  const areKin = (a: Breach, b: Breach): boolean => rule.type === 'noGaps' || differing(a, b).every(isChanged);
  const isSameSpot = (a: Breach, b: Breach): boolean => a.spot === b.spot || a.shape.parts[0].kind === 'point';

  const meeting = ({ breach, shape }: Piece): Piece[] =>
    old.filter(
      (each) =>
        boxesIntersect(boxOfShape(shape, tolerance), boxOfShape(each.shape)) &&
        areKin(breach, each.breach) &&
        isSameSpot(breach, each.breach) &&
        (intersects(shape, each.shape) || !outside(shape, [each.shape], tolerance)),
    );
  /** A breach goes along when all its features move. */
  const carried = ({ breach }: Piece): Piece[] =>
    old.filter(
      (each) =>
        each.breach.spot === breach.spot &&
        differing(breach, each.breach).length === 0 &&
        featuresOf(breach).every(isChanged),
    );
  const liesWithin = (piece: Piece, places: readonly Piece[]): boolean => {
    const shapes = places.map(({ shape }) => shape);
    if (places.length === 0) return false;
    // Of a point that is too far from anything to be measured, only its place says that it is no farther.
    const isExtent = piece.breach.spot === undefined || piece.size === Infinity;
    return isExtent && !outside(piece.shape, shapes, tolerance);
  };
  const spend = ({ size }: Piece, from: readonly Piece[]): boolean => {
    let owed = size;
    for (const each of from.filter((piece) => piece.size < Infinity || size < Infinity)) {
      const spent = Math.min(owed, each.size);
      each.size -= spent;
      owed -= spent;
    }
    return owed < Infinity && owed <= size * ROUNDING;
  };

  const pieces = present
    .flatMap((breach) => piecesOf(scene, breach))
    .map((piece) => ({ piece, places: meeting(piece) }));
  const moved = pieces.filter(({ piece, places }) => {
    const isOld = liesWithin(piece, places);
    if (isOld) spend(piece, places);
    return !isOld;
  });
  // What has stayed in its place has the first claim.
  moved.sort((a, b) => Math.sign(b.places.length) - Math.sign(a.places.length));
  const fresh = moved.filter(({ piece, places }) => !spend(piece, places.length > 0 ? places : carried(piece)));
  return [...new Set(fresh.map(({ piece }) => piece.breach))];
}
