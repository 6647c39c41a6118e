import type { Editor, Stores } from '@metes/editor';
import {
  type Box,
  bounds,
  boxesIntersect,
  equalGeometries,
  type Geometry,
  overlapOfBoxes,
  unionOfBoxes,
} from '@metes/geometry';
import { type FeatureId, type FeatureRef, featureKey, type Layer, transformBox } from '@metes/model';
import type { Finding } from '@metes/rules/checks/finding';
import type { Changed } from '@metes/rules/checks/recheck';

/** A feature that has moved far is looked at in both places, and not in all that lies between. */
function placesOf(...shapes: (Geometry | null | undefined)[]): Box[] {
  const boxes = shapes.map((each) => each && bounds(each)).filter((box) => box != null);
  return boxes.length > 1 && boxesIntersect(boxes[0], boxes[1]) ? [unionOfBoxes(boxes[0], boxes[1])] : boxes;
}

/** Tells where edits and commits have changed shapes, so that only those places are checked again. */
export class ShapeWatch {
  readonly #editor: Editor;
  /** The geometry that each edited feature had when it was last looked at, by `featureKey`. */
  readonly #seen = new Map<string, Geometry | null>();
  /** The stored geometry of each feature that a finding names, by `featureKey`. */
  #listed = new Map<string, Geometry | null | undefined>();

  constructor(editor: Editor) {
    this.#editor = editor;
  }

  list(findings: readonly Finding[]): void {
    const listed = new Map<string, Geometry | null | undefined>();
    for (const { layer, ids } of findings) {
      for (const id of ids) {
        const key = featureKey(layer, id);
        listed.set(key, this.#editor.features.of(layer).stored(id)?.geometry ?? this.#listed.get(key));
      }
    }
    this.#listed = listed;
  }

  /** Of those that a finding names, the features that a commit has reshaped or deleted. Loading and forgetting do not count. */
  noteCommits(layer: string, ids: readonly FeatureId[]): FeatureRef[] {
    return this.#listed.size > 0 ? ids.map((id) => ({ layer, id })).filter((ref) => this.#noteCommit(ref)) : [];
  }

  #noteCommit({ layer, id }: FeatureRef): boolean {
    const key = featureKey(layer, id);
    if (!this.#listed.has(key)) return false;
    const store = this.#editor.features.of(layer);
    const before = this.#listed.get(key);
    const now = store.isDeleted(id) ? null : store.stored(id)?.geometry;
    if (now === undefined) return false;
    this.#listed.set(key, now);
    if (before === undefined || equalGeometries(before, now)) return false;
    if (!this.#seen.has(key)) this.#seen.set(key, before);
    return true;
  }

  /** Where a feature has changed since it was last asked about. Unless `isWanted`, only if a finding names it. */
  takeChanges(layer: Layer, ref: FeatureRef, isWanted: boolean): Changed[] {
    const { features } = this.#editor;
    const key = featureKey(ref.layer, ref.id);
    const now = features.get(ref);
    const draft = features.session().fold.draftOf(ref);
    const isListed = this.#listed.has(key);
    const geometry = now?.geometry ?? null;
    const before = this.#seen.has(key) ? this.#seen.get(key) : features.of(ref.layer).stored(ref.id)?.geometry;
    // With only its fields changed, a feature that is not loaded would pass for a new one.
    const isFieldsOnly = draft && !draft.geometry && !this.#seen.has(key);
    const isReshaped = !isFieldsOnly && !equalGeometries(before ?? null, geometry);
    const isRenamed = now !== undefined && now.id !== ref.id;
    if (draft?.geometry) this.#seen.set(key, geometry);
    else this.#seen.delete(key);
    if (!(isListed ? isReshaped || isRenamed || !draft : isReshaped && isWanted)) return [];
    const ids = new Set([ref.id, now?.id ?? ref.id]);
    return placesOf(before, geometry).map((box) => ({
      ids,
      box: isListed ? box : cutToView(this.#editor, layer, box),
    }));
  }
}

/** An edit to a feature that is larger than the view was made in the view, and must not load all its neighbours. */
function cutToView({ project }: Stores<'project'>, layer: Layer, box: Box): Box {
  const view = transformBox(project.viewport.peek().box, project.fromMap(layer));
  if (
    !view ||
    !boxesIntersect(view, box) ||
    (box[2] - box[0] <= view[2] - view[0] && box[3] - box[1] <= view[3] - view[1])
  )
    return box;
  return overlapOfBoxes(box, view);
}
