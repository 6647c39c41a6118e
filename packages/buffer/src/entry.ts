import type { FeatureId, FeatureRef, GeometryPatch, Value } from '@metes/model';

/*
 * The stored format of an edit session: an append-only list of these entries. Fields are tuples rather than keys,
 * so that no field name can be mistaken for a member of Object.
 */

/**
 * Names a geometry that an author saw: the stored one at a version, the result of one edit, or the results of
 * several concurrent edits merged in order.
 */
export type GeometrySource = { readonly version: number } | { readonly edits: readonly string[] };

export type GeometryStep =
  | { readonly from: GeometrySource; readonly wkb: Uint8Array | null }
  | { readonly from: GeometrySource; readonly patch: GeometryPatch };

interface StoredDescent {
  /** As in a `Change`. Absent where there are none, and in the entries of the first release. */
  readonly parents?: readonly FeatureId[];
}

interface StoredInsert extends FeatureRef, StoredDescent {
  readonly op: 'insert';
  readonly original?: FeatureRef;
  readonly wkb: Uint8Array | null;
  readonly fields: readonly (readonly [name: string, value: Value])[];
}

export interface StoredUpdate extends FeatureRef, StoredDescent {
  readonly op: 'update';
  /** Null for a feature that was not saved yet. */
  readonly version: number | null;
  readonly geometry?: GeometryStep;
  readonly fields: readonly (readonly [name: string, value: Value, seen: Value])[];
}

interface StoredDelete extends FeatureRef {
  readonly op: 'delete';
  readonly version: number | null;
  readonly from: GeometrySource;
  readonly fields: readonly (readonly [name: string, seen: Value])[];
}

export type StoredChange = StoredInsert | StoredUpdate | StoredDelete;

interface Stamp {
  /** Unique. An entry that arrives twice counts once. */
  readonly id: string;
  readonly author: string;
  /** Milliseconds since 1970 by the author's clock; shown, never compared. */
  readonly time: number;
}

/** Holds at most one change per feature. */
export interface EditEntry extends Stamp {
  readonly type: 'edit';
  readonly label: string;
  readonly changes: readonly StoredChange[];
}

/** `restore` puts an edit that was set aside back, and sets aside whatever is in its way. */
export interface StepEntry extends Stamp {
  readonly type: 'undo' | 'redo' | 'restore';
  readonly edit: string;
}

/** Only the session's owner and admins may set `anyAuthor`. */
export interface DiscardEntry extends Stamp {
  readonly type: 'discard';
  readonly edits: readonly string[];
  readonly anyAuthor: boolean;
}

export type SavedKey = readonly [layer: string, draftId: FeatureId, key: FeatureId, commit: number];

/** Written by the server, in the transaction of the commit. */
interface SavedEntry extends Stamp {
  readonly type: 'saved';
  readonly edits: readonly string[];
  readonly keys: readonly SavedKey[];
}

/** Written by the server: what late edits need to know of closed generations. Nothing in it stands. */
export interface PastEntry extends Stamp {
  readonly type: 'past';
  readonly edits: readonly EditEntry[];
  readonly saved: readonly string[];
  readonly keys: readonly SavedKey[];
  /** The ids of all other entries. */
  readonly others: readonly string[];
}

export type ClientEntry = EditEntry | StepEntry | DiscardEntry;
export type Entry = ClientEntry | SavedEntry | PastEntry;

export function sameSource(a: GeometrySource, b: GeometrySource): boolean {
  return 'version' in a
    ? 'version' in b && a.version === b.version
    : 'edits' in b && String(a.edits) === String(b.edits);
}

export function layersOf(edit: EditEntry): string[] {
  return [...new Set(edit.changes.map((change) => change.layer))];
}
