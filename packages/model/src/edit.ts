import type { Geometry } from '@metes/geometry';
import type { FeatureId, FeatureRef } from './feature.ts';
import type { Properties } from './value.ts';

interface Descent {
  /** The features of its layer whose ground it takes: the one that it was split from, or those merged into it. */
  readonly parents?: readonly FeatureId[];
}

interface Sighted {
  /**
   * The values that its author saw when they began, as when a form opened. Without it they saw the present ones. A value
   * that is still as they saw it is not written, and one that somebody has changed meanwhile is a conflict.
   */
  readonly seen?: Properties;
}

/** Its `id` is a draft id; the commit gives the feature its key. */
export interface Insert extends FeatureRef, Descent {
  readonly op: 'insert';
  /** The feature that it is a copy of. From its row the commit takes what no field can express. */
  readonly original?: FeatureRef;
  readonly geometry: Geometry | null;
  readonly properties: Properties;
}

/** Changes only what it names. A null geometry removes the geometry. */
export interface Update extends FeatureRef, Descent, Sighted {
  readonly op: 'update';
  readonly geometry?: Geometry | null;
  readonly properties?: Properties;
}

/** It has `parents` only as the sum of several changes, when features were merged into it before it went. */
export interface Delete extends FeatureRef, Descent, Sighted {
  readonly op: 'delete';
}

/** Who wrote the values of a change, where several people's edits are saved together. */
export interface Authors {
  /** Of a delete, whoever deleted. */
  readonly geometry: readonly string[];
  readonly fields: ReadonlyMap<string, string>;
}

export type Change = Insert | Update | Delete;

/** What one finished gesture does, in one layer or several. It stands or falls whole, and is one undo step. */
export interface Edit {
  readonly label: string;
  readonly changes: readonly Change[];
}
