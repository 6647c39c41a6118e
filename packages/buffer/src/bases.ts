import { type Feature, type FeatureId, type FeatureRef, featureKey } from '@metes/model';
import type { Entry } from './entry.ts';
import { editsIn, sourceOf } from './entry.ts';

export interface BaseRef extends FeatureRef {
  readonly version: number;
}

/** The features as they are, or as commit `version` left them. */
export type FeatureReader = (layer: string, ids: FeatureId[], version?: number) => Promise<readonly Feature[]>;

/** The first release let entries name versions that no database can have. */
const LAST_COMMIT = 2 ** 31 - 1;

const baseKey = ({ layer, id, version }: BaseRef): string => `${version}/${featureKey(layer, id)}`;

function namedBy(entries: readonly Entry[]): Map<string, BaseRef> {
  const named = new Map<string, BaseRef>();
  for (const change of entries.flatMap(editsIn).flatMap((edit) => edit.changes)) {
    if (change.op === 'insert') continue;
    const source = sourceOf(change);
    for (const version of [change.version, source && 'version' in source ? source.version : null]) {
      const ref = version === null || version > LAST_COMMIT ? null : { layer: change.layer, id: change.id, version };
      if (ref) named.set(baseKey(ref), ref);
    }
  }
  return named;
}

/**
 * Stored features as they were at the versions that edits name. They are not part of the document, which keeps an
 * edit of a huge geometry small; the server can give any of them from the history.
 */
export class Bases {
  readonly #features = new Map<string, Feature>();

  get(ref: BaseRef): Feature | undefined {
    return this.#features.get(baseKey(ref));
  }

  set(ref: BaseRef, feature: Feature): void {
    this.#features.set(baseKey(ref), feature);
  }

  /** Most features are still at the version that was edited, so the history is asked only for the rest. */
  async fill(refs: readonly BaseRef[], read: FeatureReader): Promise<void> {
    const failures: unknown[] = [];
    // A version that the server does not have must not keep the other bases away.
    const readSome: FeatureReader = (...wanted) =>
      read(...wanted).catch((error) => {
        failures.push(error);
        return [];
      });
    for (const dated of [false, true]) {
      const batches = new Map<string, BaseRef[]>();
      for (const ref of refs.filter((each) => !this.get(each))) {
        const key = dated ? `${ref.version}/${ref.layer}` : ref.layer;
        if (!batches.get(key)?.push(ref)) batches.set(key, [ref]);
      }
      for (const batch of batches.values()) {
        const [{ layer, version }] = batch;
        for (const feature of await readSome(
          layer,
          batch.map(({ id }) => id),
          dated ? version : undefined,
        )) {
          this.set({ layer, id: feature.id, version: dated ? version : (feature.version ?? 0) }, feature);
        }
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  /** What `entries` name and this does not hold yet. */
  missing(entries: readonly Entry[]): BaseRef[] {
    return [...namedBy(entries).values()].filter((ref) => !this.get(ref));
  }

  /** For when the layer is another, or its fields have other names. */
  forgetLayer(layer: string): void {
    for (const key of this.#features.keys())
      if (key.startsWith(featureKey(layer, ''), key.indexOf('/') + 1)) this.#features.delete(key);
  }

  /** Forgets all that `entries` do not name, or a page would grow with every edit that it has ever seen. */
  keepFor(entries: readonly Entry[]): void {
    const named = namedBy(entries);
    for (const key of this.#features.keys()) if (!named.has(key)) this.#features.delete(key);
  }
}
