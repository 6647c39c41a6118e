import { type Box, boundsOfAll, type Geometry } from '@metes/geometry';
import type { Properties } from './value.ts';

/** The primary key, or a draft id until the feature is saved. */
export type FeatureId = number | string;

export interface Feature {
  readonly id: FeatureId;
  /** The commit that last changed it: 0 if none did, null while it exists only in an edit session. */
  readonly version: number | null;
  /** In the layer's CRS. */
  readonly geometry: Geometry | null;
  readonly properties: Properties;
}

export interface FeatureRef {
  readonly layer: string;
  readonly id: FeatureId;
}

/** One string per feature of a project. Layer ids hold no slash, and 7 and "7" are the same key. */
export function featureKey(layer: string, id: FeatureId): string {
  return `${layer}/${id}`;
}

const BATCH_PREFIX = 'new-';
/** A text key may well be "new-york". U+FDD0 is a noncharacter, which Unicode keeps out of all text for such marks. */
const DRAFT_PREFIX = `${BATCH_PREFIX}\uFDD0`;

/** Stands in for the key of a new feature in an edit session. `unique` must differ between all users and all time. */
export function draftId(unique: string): string {
  return DRAFT_PREFIX + unique;
}

export function isDraftId(id: FeatureId): boolean {
  return typeof id === 'string' && id.startsWith(DRAFT_PREFIX);
}

/** Whether an insert with this id only names its feature for the rest of the batch, as a draft id does. */
export function isBatchId(id: FeatureId): boolean {
  return typeof id === 'string' && id.startsWith(BATCH_PREFIX);
}

export function boundsOfFeatures(features: readonly Pick<Feature, 'geometry'>[]): Box | null {
  return boundsOfAll(features.map(({ geometry }) => geometry));
}
