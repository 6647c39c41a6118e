import { type Geometry, parseWkb } from '@metes/geometry';
import { applyGeometryPatch, type FeatureRef, featureKey, mergeGeometries } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { Bases } from './bases.ts';
import type { EditEntry, GeometrySource, GeometryStep, SavedKey, StoredChange } from './entry.ts';

/** Undefined when it cannot be worked out: a base is not loaded, or the edits do not fit together. */
type Resolved = Geometry | null | undefined;

/** Keeps the latest few states of a geometry; keeping all would hold a huge polygon once per edit. */
const REMEMBERED_STATES = 4;
const MAX_MERGE_DEPTH = 200;

function readWkb(wkb: Uint8Array | null): Resolved {
  const geometry = wkb && parseWkb(wkb);
  return isRefusal(geometry) ? undefined : geometry;
}

/** Every edit that a session has seen, whether it stands or not, and the geometries that they lead to. */
export class EditIndex {
  readonly #bases: Bases;
  readonly #edits = new Map<string, EditEntry>();
  readonly #changes = new Map<string, Map<string, StoredChange>>();
  readonly #adders = new Map<string, string>();
  readonly #keys = new Map<string, SavedKey>();
  readonly #draftKeys = new Map<string, string>();
  readonly #states = new Map<string, Map<string, Geometry | null>>();

  constructor(bases: Bases) {
    this.#bases = bases;
  }

  add(edit: EditEntry): void {
    for (const { op, layer, id } of edit.changes) {
      if (op === 'insert' && !this.#adders.has(featureKey(layer, id)))
        this.#adders.set(featureKey(layer, id), edit.author);
    }
    this.#edits.set(edit.id, edit);
    this.#changes.set(edit.id, new Map(edit.changes.map((change) => [featureKey(change.layer, change.id), change])));
  }

  get(id: string): EditEntry | undefined {
    return this.#edits.get(id);
  }

  addKeys(keys: readonly SavedKey[]): void {
    for (const saved of keys) {
      const [layer, draft, key] = saved;
      this.#keys.set(featureKey(layer, draft), saved);
      this.#draftKeys.set(featureKey(layer, key), featureKey(layer, draft));
    }
  }

  /** The key that a new feature got when it was saved. */
  savedKey({ layer, id }: FeatureRef): SavedKey | undefined {
    return this.#keys.get(featureKey(layer, id));
  }

  /** Who added a feature that is not saved yet. */
  adderOf = (feature: FeatureRef): string | undefined =>
    this.savedKey(feature) ? undefined : this.#adders.get(featureKey(feature.layer, feature.id));

  remember(feature: FeatureRef, edits: readonly string[], geometry: Geometry | null): void {
    const key = featureKey(feature.layer, feature.id);
    const states = this.#states.get(key) ?? new Map<string, Geometry | null>();
    this.#states.set(key, states.set(String(edits), geometry));
    for (const oldest of states.keys()) if (states.size > REMEMBERED_STATES) states.delete(oldest);
  }

  /** Where a chain of edits began, skipping back over those that `isBase` does not accept. */
  origin(feature: FeatureRef, source: GeometrySource, isBase: (edit: string) => boolean): GeometrySource | undefined {
    let at: GeometrySource | undefined = source;
    for (let left = this.#edits.size; at && 'edits' in at && !at.edits.every(isBase); left--) {
      at = left > 0 ? this.#step(feature, at.edits[0])?.from : undefined;
    }
    return at;
  }

  geometry(feature: FeatureRef, source: GeometrySource, depth = 0): Resolved {
    const states = this.#states.get(featureKey(feature.layer, feature.id));
    // A loop, not recursion: one feature may have thousands of edits.
    const later: GeometryStep[] = [];
    let at = source;
    let geometry: Resolved;
    while (later.length <= this.#edits.size && depth <= MAX_MERGE_DEPTH) {
      if ('version' in at) geometry = this.#bases.get({ ...feature, version: at.version })?.geometry;
      else if (states?.has(String(at.edits))) geometry = states.get(String(at.edits));
      else if (at.edits.length > 1) geometry = this.#merged(feature, at.edits, depth + 1);
      else {
        const change = this.#change(feature, at.edits[0]);
        const step = this.#step(feature, at.edits[0]);
        if (step && 'patch' in step) {
          later.push(step);
          at = step.from;
          continue;
        }
        if (step) geometry = readWkb(step.wkb);
        else if (change?.op === 'insert') geometry = readWkb(change.wkb);
      }
      break;
    }
    for (const step of later.reverse()) {
      geometry = (geometry && 'patch' in step && applyGeometryPatch(geometry, step.patch)) || undefined;
    }
    if (geometry !== undefined && 'edits' in source) this.remember(feature, source.edits, geometry);
    return geometry;
  }

  #merged(feature: FeatureRef, edits: readonly string[], depth: number): Resolved {
    const last = edits[edits.length - 1];
    const from = this.#step(feature, last)?.from;
    const theirs = from && this.geometry(feature, { edits: edits.slice(0, -1) }, depth);
    if (!from || theirs === undefined) return undefined;
    const base = this.geometry(feature, from, depth);
    if (base === undefined) return undefined;
    const mine = this.geometry(feature, { edits: [last] }, depth);
    return mine === undefined ? undefined : mergeGeometries(base, theirs, mine);
  }

  #change({ layer, id }: FeatureRef, edit: string): StoredChange | undefined {
    const key = featureKey(layer, id);
    const changes = this.#changes.get(edit);
    return changes?.get(key) ?? changes?.get(this.#draftKeys.get(key) ?? key);
  }

  #step(feature: FeatureRef, edit: string): GeometryStep | undefined {
    const change = this.#change(feature, edit);
    return change?.op === 'update' ? change.geometry : undefined;
  }
}
