import type { ToolEdit } from '@metes/api/commits';
import { applyPrecision } from '@metes/edits/grid-precision';
import type { Loaded } from '@metes/edits/reader';
import { SnapIndex } from '@metes/geometry';
import { checkProperties, type Feature, type FeatureId, type FeatureRef, featureKey, type Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { CommitChange } from '../commit/request.ts';
import { LoadedLookup } from '../store/sql-reader.ts';
import { pastKey, type ToolInputs } from './tool-inputs.ts';

/** The features as the edits of a batch so far have left them. */
export class BatchFeatures {
  readonly #inputs: ToolInputs;
  readonly #stored: Loaded;
  readonly #earlier = new Map<string, CommitChange[]>();

  constructor(inputs: ToolInputs) {
    this.#inputs = inputs;
    this.#stored = new LoadedLookup(inputs);
  }

  add(change: CommitChange): void {
    const key = featureKey(change.layer, change.id);
    if (!this.#earlier.get(key)?.push(change)) this.#earlier.set(key, [change]);
  }

  isChanged({ layer, id }: FeatureRef): boolean {
    return this.#earlier.has(featureKey(layer, id));
  }

  isDeleted({ layer, id }: FeatureRef): boolean {
    return this.#earlier.get(featureKey(layer, id))?.some(({ op }) => op === 'delete') ?? false;
  }

  /** A change that builds on an earlier geometry of the batch has the base of that one. */
  baseOf({ layer, id }: FeatureRef, own: number | undefined): number | undefined {
    const shaped = this.#earlier
      .get(featureKey(layer, id))
      ?.findLast((each) => each.op === 'update' && each.geometry !== undefined);
    return shaped?.baseVersion ?? own;
  }

  /** What one tool sees: the features that it names as of its base version, and all others as they are. */
  seenBy({ layer, ids, baseVersion }: ToolEdit): Loaded {
    const named = new Set(ids.map((id) => featureKey(layer, id)));
    const feature = (ref: FeatureRef): Feature | undefined =>
      this.#feature(ref, named.has(featureKey(ref.layer, ref.id)) ? baseVersion : undefined);
    const indexes = new Map<string, SnapIndex<Feature>>();
    /** Those that may not be where they are stored. */
    const unstoredIn = (within: string): FeatureId[] => [
      ...[...this.#earlier.values()].filter(([first]) => first.layer === within).map(([{ id }]) => id),
      ...(within === layer ? ids : []),
    ];
    const indexOf = (within: string): SnapIndex<Feature> => {
      const distinct = new Map(unstoredIn(within).map((id) => [String(id), id]));
      const own = [...distinct.values()].flatMap((id) => feature({ layer: within, id }) ?? []);
      return new SnapIndex(own.flatMap((each) => (each.geometry ? [[each, each.geometry] as const] : [])));
    };
    const isAsStored = (key: string): boolean => !named.has(key) && !this.#earlier.has(key);
    return {
      feature,
      featuresIn: (within, box) => {
        const index = indexes.get(within.id) ?? indexOf(within.id);
        indexes.set(within.id, index);
        const stored = this.#stored.featuresIn(within, box).filter(({ id }) => isAsStored(featureKey(within.id, id)));
        return [...stored, ...index.keysIn(box)];
      },
    };
  }

  #feature(ref: FeatureRef, version: number | undefined): Feature | undefined {
    const layer = this.#inputs.layers.find(({ id }) => id === ref.layer);
    // A feature that is younger than the base is taken as it is now.
    let feature = (version !== undefined && this.#inputs.past.get(pastKey(ref, version))) || this.#stored.feature(ref);
    for (const change of this.#earlier.get(featureKey(ref.layer, ref.id)) ?? []) {
      if (change.op === 'insert') feature = { id: ref.id, version: null, geometry: null, properties: {} };
      if (!feature || !layer || change.op === 'delete') return undefined;
      feature = withChange(layer, feature, change);
    }
    return feature;
  }
}

function withChange(layer: Layer, feature: Feature, change: Exclude<CommitChange, { op: 'delete' }>): Feature {
  const shaping = change.geometry &&
    !change.onGrid && { step: change, layer, before: feature.geometry, geometry: change.geometry };
  const geometry = (shaping && applyPrecision(shaping)) || change.geometry;
  const { properties } = checkProperties(layer.fields, change.properties ?? {}, change.op, () => true);
  // The commit refuses what the grid does, and names the edit that is at fault.
  const kept = geometry === undefined || isRefusal(geometry) ? feature.geometry : geometry;
  return { ...feature, geometry: kept, properties: { ...feature.properties, ...properties } };
}
