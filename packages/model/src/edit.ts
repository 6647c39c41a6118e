import type { Geometry } from '@metes/geometry';
import type { FeatureId, FeatureRef } from './feature.ts';
import type { Properties } from './value.ts';

interface Descent {
  /** The features of its layer whose ground it takes: the one that it was split from, or those merged into it. */
  readonly parents?: readonly FeatureId[];
}

/** Its `id` is a draft id; the commit gives the feature its key. */
export interface Insert extends FeatureRef, Descent {
  readonly op: 'insert';
  readonly geometry: Geometry | null;
  readonly properties: Properties;
}

/** Changes only what it names. A null geometry removes the geometry. */
export interface Update extends FeatureRef, Descent {
  readonly op: 'update';
  readonly geometry?: Geometry | null;
  readonly properties?: Properties;
}

export interface Delete extends FeatureRef {
  readonly op: 'delete';
}

export type Change = Insert | Update | Delete;

/** What one finished gesture does, in one layer or several. It stands or falls whole, and is one undo step. */
export interface Edit {
  readonly label: string;
  readonly changes: readonly Change[];
}
