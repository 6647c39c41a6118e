import type { FeatureId } from '@metes/model';
import { readKey } from '../store/column-text.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import type { CommitChange } from './request.ts';

export interface Step {
  /** The index in the batch. */
  readonly edit: number;
  change: CommitChange;
}

/** One feature, with all that a batch does to it. */
export interface Target {
  readonly layer: StoredLayer;
  /** As the key column spells it. */
  key: string;
  readonly isNew: boolean;
  readonly steps: Step[];
}

export function subjectOf(layer: StoredLayer, { edit, change }: Step): { edit: number; layer: string; id?: FeatureId } {
  return { edit, layer: layer.id, id: change.id === '' ? undefined : change.id };
}

export function idOf({ layer, key }: Target): FeatureId {
  return readKey(layer, key);
}
