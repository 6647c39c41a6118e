import { applyPrecision } from '@metes/edits/grid-precision';
import { fitToType, type Geometry } from '@metes/geometry';
import { deletionConflicts, type FeatureValues, mergeFeature, type Value, type ValueConflict } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { keepLongNumbers } from '../base/exact-json.ts';
import type { Texts } from '../store/column-text.ts';
import { undo } from '../store/deltas.ts';
import { type Row, valuesOfRow } from '../store/rows.ts';
import type { StoredLayer } from '../store/stored-layer.ts';
import { batchProblem } from './faults.ts';
import type { Locked } from './lock.ts';
import type { CommitChange } from './request.ts';
import { textsOf } from './source-texts.ts';
import { subjectOf, type Target } from './targets.ts';

/** What happens to one row. */
export interface Write extends Target {
  readonly op: CommitChange['op'];
  /** Undefined leaves it alone. */
  readonly geometry?: Geometry | null;
  readonly texts: Texts;
  /** The values that it replaces, for the history. */
  readonly oldTexts?: Texts;
}

export type MergeConflict = ValueConflict | { readonly kind: 'deleted'; readonly mine: FeatureValues };

export interface Outcome {
  /** None if the feature already is as the batch wants it. */
  readonly write?: Write;
  readonly conflicts: readonly MergeConflict[];
}

interface MergeOptions {
  readonly snapToPrecision: boolean;
  /** It is part of a split or a merge, so its geometry is not mixed with one that it overwrites. */
  readonly isWhole: boolean;
}

/** Spelled out, because V8 builds a spread with added members many times more slowly, and this runs for every row. */
function toWrite(
  { layer, key, isNew, steps }: Target,
  op: Write['op'],
  geometry: Write['geometry'],
  texts: Texts,
  oldTexts?: Texts,
): Write {
  return { layer, key, isNew, steps, op, geometry, texts, oldTexts };
}

function isOnGrid({ steps }: Target): boolean {
  return steps.findLast(({ change }) => change.op !== 'delete' && change.geometry)?.change.onGrid ?? false;
}

function onGrid({ layer, key, steps }: Target, geometry: Geometry, before: Geometry | null): Geometry {
  const snapped = applyPrecision({ step: { op: 'update', layer: layer.id, id: key }, layer, before, geometry });
  const fitted = isRefusal(snapped) ? snapped : fitToType(snapped, layer.geometryType ?? 'GEOMETRY');
  if (!isRefusal(fitted)) return fitted;
  throw batchProblem(subjectOf(layer, steps[steps.length - 1]), fitted);
}

/** What the author of `change` saw, or nothing if that cannot differ from what is stored. */
function baseOf(change: CommitChange, { layer, key }: Target, { rows, deltas }: Locked): FeatureValues {
  const { base, baseVersion } = change;
  if (base || baseVersion === undefined) return base ?? {};
  // A feature that is younger than the base counts as seen the way it was added.
  const later = deltas.get(key)?.filter(({ op, commit }) => op !== 'insert' && (commit ?? Infinity) > baseVersion);
  const seen = later?.length ? later.reduce(undo, rows.get(key)) : undefined;
  return seen ? valuesOfRow(layer, seen) : {};
}

/** The steps as one update, in which each value has the base of the step that last named it. */
function combine(target: Target, locked: Locked): { mine: FeatureValues; base: FeatureValues } {
  const properties: Record<string, Value> = {};
  const seenProperties: Record<string, Value> = {};
  let geometry: FeatureValues['geometry'];
  let seenGeometry: FeatureValues['geometry'];
  for (const { change } of target.steps) {
    if (change.op === 'delete') continue;
    const seen = baseOf(change, target, locked);
    if (change.geometry !== undefined) {
      geometry = change.geometry;
      seenGeometry = seen.geometry;
    }
    for (const name in change.properties) {
      properties[name] = change.properties[name];
      if (seen.properties && Object.hasOwn(seen.properties, name)) seenProperties[name] = seen.properties[name];
      else if (target.steps.length > 1) delete seenProperties[name];
    }
  }
  return { mine: { geometry, properties }, base: { geometry: seenGeometry, properties: seenProperties } };
}

/** A deleted row comes back with all that it held, also in columns that no edit can write. */
function writableTexts({ mapping }: StoredLayer, { texts }: Row): Texts {
  const kept = Object.entries(mapping.columns).filter(
    ([name, { generated }]) => !generated && Object.hasOwn(texts, name),
  );
  return Object.fromEntries(kept.map(([name]) => [name, texts[name]]));
}

function mergeDelete(target: Target, change: CommitChange, locked: Locked): Outcome {
  const row = locked.rows.get(target.key);
  if (!row) return { conflicts: [] };
  const base = baseOf(change, target, locked);
  const conflicts =
    base.properties || base.geometry !== undefined ? deletionConflicts(base, valuesOfRow(target.layer, row)) : [];
  return {
    write: toWrite(target, 'delete', null, {}, row.texts),
    // The base may speak of a field that was dropped since.
    conflicts: conflicts.filter((conflict) => conflict.kind === 'geometry' || Object.hasOwn(row.texts, conflict.field)),
  };
}

/** A split or merge depends on all that its sources hold, so any change to one of them since its base is a conflict. */
export function unforeseenChanges(target: Target, locked: Locked, { conflicts, write }: Outcome): MergeConflict[] {
  const { layer, key, steps } = target;
  const { change } = steps.findLast((step) => step.change.op === 'delete' || step.change.geometry) ?? steps[0];
  const seen = { ...baseOf(change, target, locked), ...change.dependsOn };
  const row = locked.rows.get(key);
  if (target.isNew || (!seen.properties && seen.geometry === undefined)) return [];
  if (!row) return conflicts.length > 0 ? [] : [{ kind: 'deleted', mine: {} }];
  const isKnown = (each: ValueConflict): boolean =>
    each.kind === 'geometry'
      ? conflicts.some(({ kind }) => kind === 'geometry')
      : !Object.hasOwn(row.texts, each.field) ||
        conflicts.some((other) => other.kind === 'attribute' && other.field === each.field);
  const mine = (each: ValueConflict): ValueConflict =>
    each.kind === 'geometry' ? { ...each, mine: write?.geometry ?? each.theirs } : { ...each, mine: each.base };
  return deletionConflicts(seen, valuesOfRow(layer, row))
    .filter((each) => !isKnown(each))
    .map(mine);
}

/** Merges what a batch does to a feature with what is stored. The feature is new, stored or deleted. */
export function mergeTarget(target: Target, locked: Locked, { snapToPrecision, isWhole }: MergeOptions): Outcome {
  const { layer, key, steps } = target;
  const last = steps[steps.length - 1].change;
  if (last.op === 'delete') return mergeDelete(target, last, locked);
  const stored = locked.rows.get(key);
  const row = stored ?? locked.deleted.get(key);
  const theirs = row && valuesOfRow(layer, row);
  let { mine, base } = combine(target, locked);
  if (snapToPrecision && layer.precision !== null && mine.geometry && !isOnGrid(target)) {
    mine = { ...mine, geometry: onGrid(target, mine.geometry, base.geometry ?? theirs?.geometry ?? null) };
  }
  if (!row || !theirs) {
    const texts = textsOf(target, mine.properties ?? {});
    return { write: toWrite(target, 'insert', mine.geometry ?? null, texts), conflicts: [] };
  }
  const { geometry, properties, conflicts } = mergeFeature(base, theirs, mine, isWhole);
  // A client reads the long numbers in JSON as strings, and sends them back so.
  for (const name in properties) keepLongNumbers(theirs.properties[name], properties[name]);
  const texts = textsOf(target, properties);
  if (!stored) {
    const whole = { ...writableTexts(layer, row), ...texts };
    return {
      write: toWrite(target, 'insert', geometry === undefined ? theirs.geometry : geometry, whole),
      conflicts: last.restore ? [] : [{ kind: 'deleted', mine }],
    };
  }
  const oldTexts: Record<string, string | null> = {};
  for (const name in texts) oldTexts[name] = stored.texts[name];
  const isChanged = geometry !== undefined || Object.keys(texts).length > 0;
  return { write: isChanged ? toWrite(target, 'update', geometry, texts, oldTexts) : undefined, conflicts: conflicts };
}
