import type { Box } from '@metes/geometry';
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

/** A layer as an author knew it: its identity, and how many renames its fields had had. */
export type KnownLayer = readonly [id: string, identity: string, renames: number];

/** What an edit remembers so that it can be done again. The fold never runs it: the changes stay the truth. */
export interface EditMemo {
  /** As JSON. */
  readonly intent?: string;
  /** Where it looked at features besides its own, in the CRS of each layer. */
  readonly reads?: readonly (readonly [layer: string, box: Box])[];
  /** The edit that it does again. That one is kept aside for as long as this one is unsaved. */
  readonly redoes?: string;
}

/** Holds at most one change per feature. */
export interface EditEntry extends Stamp, EditMemo {
  readonly type: 'edit';
  readonly label: string;
  readonly changes: readonly StoredChange[];
  /** Absent in the entries of the first release, which predate every rename that a layer lists. */
  readonly layers?: readonly KnownLayer[];
  /** The newest commit that its author had seen. Absent in the entries of the first release. */
  readonly head?: number;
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

/**
 * Why an edit was set aside on purpose: it gave way in a conflict, someone else discarded it, its author may not make it, or it
 * was done again on newer ground.
 */
export const ASIDE_CAUSES = ['yielded', 'discarded', 'forbidden', 'rebased'] as const;

/** Like a discard, but the edits are kept for their authors. */
export interface AsideEntry extends Omit<DiscardEntry, 'type'> {
  readonly type: 'aside';
  readonly cause: (typeof ASIDE_CAUSES)[number];
}

export type SavedKey = readonly [layer: string, draftId: FeatureId, key: FeatureId, commit: number];

/** Written by the server, in the transaction of the commit. */
interface SavedEntry extends Stamp {
  readonly type: 'saved';
  readonly edits: readonly string[];
  readonly keys: readonly SavedKey[];
  /** Absent if nothing had to be written, and in the entries of the first release. */
  readonly commit?: number;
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

export type ClientEntry = EditEntry | StepEntry | DiscardEntry | AsideEntry;
export type Entry = ClientEntry | SavedEntry | PastEntry;

export function sameSource(a: GeometrySource, b: GeometrySource): boolean {
  return 'version' in a
    ? 'version' in b && a.version === b.version
    : 'edits' in b && String(a.edits) === String(b.edits);
}

export function layersOf(edit: EditEntry): string[] {
  return [...new Set(edit.changes.map((change) => change.layer))];
}

/** A split or a merge moves ground between features, and its pieces are worthless one by one. */
export function movesGround({ changes }: EditEntry): boolean {
  return changes.some((change) => change.op !== 'delete' && change.parents);
}

/** The edits that an entry holds. */
export function editsIn(entry: Entry): readonly EditEntry[] {
  if (entry.type === 'past') return entry.edits;
  return entry.type === 'edit' ? [entry] : [];
}

/** The ids of the edits that an entry is about. */
export function editsNamedBy(entry: ClientEntry): readonly string[] {
  if (entry.type === 'edit') return [entry.id];
  return 'edit' in entry ? [entry.edit] : entry.edits;
}

export function mapEdits(entry: Entry, change: (edit: EditEntry) => EditEntry): Entry {
  if (entry.type === 'edit') return change(entry);
  if (entry.type !== 'past') return entry;
  const edits = entry.edits.map(change);
  return edits.every((edit, at) => edit === entry.edits[at]) ? entry : { ...entry, edits };
}

/** Where the geometry that a change was made on came from, if it speaks of one. */
export function sourceOf(change: StoredChange): GeometrySource | undefined {
  if (change.op === 'insert') return undefined;
  return change.op === 'update' ? change.geometry?.from : change.from;
}

/** The highest commit that an entry refers to. */
export function newestCommitIn(entry: Entry): number {
  let newest = 0;
  for (const change of editsIn(entry).flatMap(({ changes }) => changes)) {
    const source = sourceOf(change);
    if (change.op !== 'insert') newest = Math.max(newest, change.version ?? 0);
    if (source && 'version' in source) newest = Math.max(newest, source.version);
  }
  return newest;
}
