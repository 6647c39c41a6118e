import { equalGeometries, type Geometry } from '@metes/geometry';
import { mergeGeometries } from './merge-geometry.ts';
import { equalValues, type Properties, propertyOf, type Value } from './value.ts';

/** Some of a feature's values. What is left out is not spoken of. */
export interface FeatureValues {
  readonly geometry?: Geometry | null;
  readonly properties?: Properties;
}

export interface CurrentValues {
  readonly geometry: Geometry | null;
  readonly properties: Properties;
}

/** Both people changed one thing, to different values. */
export type ValueConflict =
  | {
      readonly kind: 'attribute';
      readonly field: string;
      readonly base: Value;
      readonly theirs: Value;
      readonly mine: Value;
    }
  | {
      readonly kind: 'geometry';
      readonly base: Geometry | null;
      readonly theirs: Geometry | null;
      readonly mine: Geometry | null;
    };

interface FeatureMerge {
  /** What to write over `theirs`: only what differs from it. Mine wins each conflict. */
  readonly geometry?: Geometry | null;
  readonly properties: Properties;
  readonly conflicts: readonly ValueConflict[];
}

/**
 * Three-way merge by value. `mine` is what an update names, `base` what its author saw and `theirs` what is stored
 * now. Whatever `base` leaves out is written unconditionally. In a conflict mine wins only the vertices that both changed,
 * unless it `isWhole`, as the piece of a split is, or the mixture would be invalid.
 */
export function mergeFeature(
  base: FeatureValues,
  theirs: CurrentValues,
  mine: FeatureValues,
  isWhole = false,
): FeatureMerge {
  const conflicts: ValueConflict[] = [];
  const properties: Record<string, Value> = {};
  for (const [field, value] of Object.entries(mine.properties ?? {})) {
    const stored = propertyOf(theirs.properties, field);
    if (equalValues(stored, value)) continue;
    if (base.properties && Object.hasOwn(base.properties, field)) {
      const seen = base.properties[field];
      if (equalValues(seen, value)) continue;
      if (!equalValues(seen, stored))
        conflicts.push({ kind: 'attribute', field, base: seen, theirs: stored, mine: value });
    }
    properties[field] = value;
  }
  if (mine.geometry === undefined) return { properties, conflicts };

  let geometry = mine.geometry;
  if (base.geometry !== undefined) {
    const merged = mergeGeometries(base.geometry, theirs.geometry, geometry);
    if (merged !== undefined) geometry = merged;
    else {
      conflicts.push({ kind: 'geometry', base: base.geometry, theirs: theirs.geometry, mine: geometry });
      if (!isWhole) geometry = mergeGeometries(base.geometry, theirs.geometry, geometry, 'mine') ?? geometry;
    }
  }
  return equalGeometries(geometry, theirs.geometry) ? { properties, conflicts } : { geometry, properties, conflicts };
}

/** What deleting a feature would wipe out: the changes that its deleter had not seen. */
export function deletionConflicts(base: FeatureValues, theirs: CurrentValues): ValueConflict[] {
  const conflicts: ValueConflict[] = [];
  for (const [field, seen] of Object.entries(base.properties ?? {})) {
    const stored = propertyOf(theirs.properties, field);
    if (!equalValues(seen, stored))
      conflicts.push({ kind: 'attribute', field, base: seen, theirs: stored, mine: null });
  }
  if (base.geometry !== undefined && !equalGeometries(base.geometry, theirs.geometry)) {
    conflicts.push({ kind: 'geometry', base: base.geometry, theirs: theirs.geometry, mine: null });
  }
  return conflicts;
}
