import type { Value } from './value.ts';

export const FIELD_TYPES = ['text', 'integer', 'real', 'boolean', 'date', 'datetime', 'json'] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

/** What the pieces of a split get. `ratio` shares a number out by area or length. */
export const SPLIT_POLICIES = ['duplicate', 'default', 'unset', 'ratio'] as const;
type SplitPolicy = (typeof SPLIT_POLICIES)[number];

/** What a merged feature gets at first. `weighted` is the mean by area or length. */
export const MERGE_POLICIES = ['largest', 'default', 'unset', 'sum', 'minimum', 'maximum', 'weighted'] as const;
type MergePolicy = (typeof MERGE_POLICIES)[number];

/** What a copy gets. */
export const DUPLICATE_POLICIES = ['duplicate', 'default', 'unset'] as const;
type DuplicatePolicy = (typeof DUPLICATE_POLICIES)[number];

export interface Field {
  readonly name: string;
  readonly type: FieldType;
  readonly required?: boolean;
  readonly unique?: boolean;
  readonly default?: Value;
  readonly min?: number;
  readonly max?: number;
  /** The most characters that a text may have. */
  readonly length?: number;
  /** The only values allowed, besides none. */
  readonly values?: readonly Value[];
  /** The id of the layer whose keys it holds. Until a save, it may hold the draft id of a new feature. */
  readonly references?: string;
  /** The database computes it, so it cannot be written. */
  readonly readOnly?: boolean;
  /** The database fills it in when a new feature leaves it out. */
  readonly generatedDefault?: boolean;
  /** It stands for the key, so its value is the feature's id. Only `fieldsWithKey` gives such a field. */
  readonly isKey?: boolean;
  readonly splitPolicy?: SplitPolicy;
  readonly mergePolicy?: MergePolicy;
  readonly duplicatePolicy?: DuplicatePolicy;
}
