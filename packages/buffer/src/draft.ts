import { equalValues, type FeatureRef, type Value } from '@metes/model';
import type { EditIndex } from './edit-index.ts';
import { type EditEntry, type GeometrySource, type StoredChange, type StoredUpdate, sameSource } from './entry.ts';

/** The sum of the standing changes to one feature. */
export interface Draft extends FeatureRef {
  /** The stored version that its first change saw; null for a new feature. */
  readonly version: number | null;
  readonly deleted: boolean;
  /** Absent while the geometry is untouched. A new feature has no `base`. */
  readonly geometry?: { readonly base?: GeometrySource; readonly head: GeometrySource };
  readonly fields: ReadonlyMap<string, { readonly base: Value; readonly value: Value }>;
  /** The latest change, with the draft as it was before it. */
  readonly edit: EditEntry;
  readonly change: StoredChange;
  readonly previous?: Draft;
}

export interface DraftContext {
  readonly index: EditIndex;
  isSaved(edit: string): boolean;
  /** A restored edit stands even if the edits that it was made on do not. */
  isRestored(edit: string): boolean;
}

/** `overtaken`: another standing edit changed the same thing. `orphaned`: what it was made on no longer stands. */
export type Obstacle = 'overtaken' | 'orphaned';

/** The latest change first. */
export function* historyOf(draft: Draft | undefined): Generator<Draft> {
  for (let step = draft; step; step = step.previous) yield step;
}

/** Whether the order of two changes to one feature matters. */
export function interfere(a: StoredChange, b: StoredChange): boolean {
  if (a.op !== 'update' || b.op !== 'update') return true;
  return Boolean(a.geometry && b.geometry) || a.fields.some(([name]) => b.fields.some(([other]) => other === name));
}

/** Splits and merges move ground between features, so combining their vertices with another edit's could double it. */
function onlyUpdates(edit: EditEntry | undefined): boolean {
  return edit?.changes.every((change) => change.op === 'update') ?? false;
}

function firstBase(
  feature: FeatureRef,
  from: GeometrySource,
  edit: EditEntry,
  context: DraftContext,
): GeometrySource | undefined {
  if ('version' in from || from.edits.every(context.isSaved)) return from;
  return context.isRestored(edit.id) ? context.index.origin(feature, from, context.isSaved) : undefined;
}

function nextGeometry(
  feature: FeatureRef,
  draft: Draft | undefined,
  from: GeometrySource,
  edit: EditEntry,
  context: DraftContext,
): Draft['geometry'] | Obstacle {
  const own = { edits: [edit.id] };
  if (!draft?.geometry) {
    const base = firstBase(feature, from, edit, context);
    return base ? { base, head: own } : 'orphaned';
  }
  const { base, head } = draft.geometry;
  if (sameSource(head, from)) return { base, head: own };
  if (!('edits' in head) || !onlyUpdates(edit)) return 'overtaken';
  const seen = 'edits' in from ? from.edits : [];
  for (const step of historyOf(draft)) {
    if (seen.includes(step.edit.id)) break;
    const reshaped = step.change.op !== 'update' || step.change.geometry;
    if (reshaped && !onlyUpdates(step.edit)) return 'overtaken';
  }
  const merged = { edits: [...head.edits, edit.id] };
  return context.index.geometry(feature, merged) === undefined ? 'overtaken' : { base, head: merged };
}

function nextFields(draft: Draft | undefined, change: StoredUpdate): Draft['fields'] | Obstacle {
  const fields = new Map(draft?.fields);
  for (const [name, value, seen] of change.fields) {
    const now = fields.get(name);
    if (now && !equalValues(now.value, seen) && !equalValues(now.value, value)) return 'overtaken';
    fields.set(name, { base: now ? now.base : seen, value });
  }
  return fields;
}

/** The draft after one more change, or what keeps the change from standing. */
export function advance(
  feature: FeatureRef,
  previous: Draft | undefined,
  change: StoredChange,
  edit: EditEntry,
  context: DraftContext,
): Draft | Obstacle {
  const step = { layer: feature.layer, id: feature.id, edit, change, previous };
  const savedAt = context.index.savedKey(change)?.[3];
  if (change.op === 'insert') {
    if (previous || savedAt !== undefined) return 'overtaken';
    const fields = new Map(change.fields.map(([name, value]) => [name, { base: null, value }]));
    return { ...step, version: null, deleted: false, geometry: { head: { edits: [edit.id] } }, fields };
  }
  if (previous?.deleted) return 'overtaken';
  const version = previous ? previous.version : (change.version ?? savedAt);
  // A change made to a new feature must never reach a stored one, as adding takes fewer rights than changing.
  if (version === undefined || (change.version === null && savedAt === undefined && version !== null))
    return 'orphaned';

  if (change.op === 'update') {
    const fields = nextFields(previous, change);
    if (typeof fields === 'string') return fields;
    const from = change.geometry?.from;
    const geometry = from ? nextGeometry(feature, previous, from, edit, context) : previous?.geometry;
    return typeof geometry === 'string' ? geometry : { ...step, version, deleted: false, geometry, fields };
  }

  const fields = new Map(previous?.fields);
  for (const [name, seen] of change.fields) {
    const now = fields.get(name);
    if (now && !equalValues(now.value, seen)) return 'overtaken';
    fields.set(name, { base: now ? now.base : seen, value: seen });
  }
  if (previous?.geometry && !sameSource(previous.geometry.head, change.from)) return 'overtaken';
  const base = previous?.geometry ? previous.geometry.base : firstBase(feature, change.from, edit, context);
  if (!base && version !== null) return 'orphaned';
  return { ...step, version, deleted: true, geometry: { base, head: change.from }, fields };
}
