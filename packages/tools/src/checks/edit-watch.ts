import type { Stores } from '@metes/editor';
import { bounds, equalGeometries, type Geometry } from '@metes/geometry';
import { type FeatureRef, featureKey } from '@metes/model';
import type { Stir } from './recheck.ts';

function stirsAt(layer: string, shapes: readonly (Geometry | null | undefined)[]): Stir[] {
  const boxes = new Map(shapes.flatMap((shape) => (shape ? [[String(bounds(shape)), bounds(shape)]] : [])));
  return [...boxes.values()].flatMap((box) => (box ? { layer, box } : []));
}

/** Tells where the session's edits have changed something, so that only those places are checked again. */
export class EditWatch {
  readonly #editor: Stores<'features' | 'project'>;
  /** The geometry that each edited feature had when it was last looked at, by `featureKey`. */
  readonly #seen = new Map<string, Geometry | null>();

  constructor(editor: Stores<'features' | 'project'>) {
    this.#editor = editor;
  }

  /** Where a feature was and is, if it has changed since it was last asked about. */
  take(ref: FeatureRef): Stir[] {
    const { features, project } = this.#editor;
    const { layer } = ref;
    const key = featureKey(layer, ref.id);
    const draft = features.session().fold.draftOf(ref);
    const now = features.get(ref)?.geometry ?? null;
    const stored = features.of(layer).stored(ref.id)?.geometry ?? null;
    const wasEdited = this.#seen.has(key);
    const before = wasEdited ? (this.#seen.get(key) ?? null) : stored;
    if (draft?.geometry) this.#seen.set(key, now);
    else this.#seen.delete(key);

    const isFiltered = project.layer(layer)?.rules?.some(({ filter }) => filter) ?? false;
    // Once it is saved or taken back, what it broke is no longer the session's doing.
    const hasEnded = wasEdited && !draft?.geometry;
    const isReshaped = Boolean(draft?.geometry) && !equalGeometries(before, now);
    if (!isFiltered && !hasEnded && !isReshaped) return [];
    return stirsAt(layer, [before, stored, now]);
  }

  /** Where the features were and are that the session has reshaped. */
  all(): Stir[] {
    const { features } = this.#editor;
    const reshaped = features
      .session()
      .drafts()
      .filter(({ geometry, deleted }) => geometry || deleted);
    return reshaped.flatMap(({ layer, id }) =>
      stirsAt(layer, [features.of(layer).stored(id)?.geometry, features.get({ layer, id })?.geometry]),
    );
  }
}
