import { historyOf } from '@metes/buffer';
import type { Editor, Outline, SelectionMode, Stores } from '@metes/editor';
import { positionsOf, unitedGroups, type VertexGroup, vertexGroup } from '@metes/edits/shared-vertices';
import { forEachVertex, placeKey, vertexCount } from '@metes/geometry';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';

export function groupOf({ layer, feature, stored }: Outline, indices: Iterable<number>): VertexGroup {
  return vertexGroup(layer, feature.id, stored, indices);
}

/** Null if its feature is gone, or no longer being edited. */
function onPresentFeature(
  { project, features }: Stores<'features' | 'project'>,
  group: VertexGroup,
): VertexGroup | null {
  const layer = project.isEditing(group.layer.id) && project.layer(group.layer.id);
  const feature = features.get({ layer: group.layer.id, id: group.id });
  return layer && feature?.geometry ? { ...group, layer, id: feature.id, geometry: feature.geometry } : null;
}

/** Those of the group's vertices that `now` still has in their places, and whether that is all of them. */
function foundByPlace(group: VertexGroup, now: VertexGroup): { found: VertexGroup; isWhole: boolean } {
  const places = positionsOf(group).map(placeKey);
  const keptNumbers =
    vertexCount(now.geometry) === vertexCount(group.geometry) &&
    positionsOf(now).every((position, at) => placeKey(position) === places[at]);
  if (keptNumbers) return { found: now, isWhole: true };
  const missing = new Set(places);
  const wanted = new Set(places);
  const indices: number[] = [];
  forEachVertex(now.geometry, (position, index) => {
    if (!wanted.has(placeKey(position))) return;
    indices.push(index);
    missing.delete(placeKey(position));
  });
  return { found: vertexGroup(now.layer, now.id, now.geometry, indices), isWhole: missing.size === 0 };
}

/** For an edit: the very vertices that were taken, wherever they now come in the feature. Null if one is no longer there. */
export function sameVertices(editor: Stores<'features' | 'project'>, group: VertexGroup): VertexGroup | null {
  const now = onPresentFeature(editor, group);
  if (!now || now.geometry === group.geometry) return now;
  const { found, isWhole } = foundByPlace(group, now);
  return isWhole ? found : null;
}

/** Changes whenever anyone but this user changes the feature, by a commit or in the session. */
function othersWork({ features }: Stores<'features'>, { layer, id }: VertexGroup): string {
  const { fold, user } = features.session();
  const steps = [...historyOf(fold.draftOf({ layer: layer.id, id }))];
  const edits = steps.flatMap(({ edit }) => (edit.author === user ? [] : edit.id));
  return String([features.of(layer.id).stored(id)?.version, ...edits]);
}

/**
 * Gives the group as it is now. Vertices that the user moves keep their numbers. After anyone else's change they are
 * found by their places alone, since a split can give another vertex the same number.
 */
function follow(editor: Stores<'features' | 'project'>, chosen: VertexGroup): () => VertexGroup | null {
  let group = chosen;
  let latest = chosen;
  let seen = othersWork(editor, chosen);
  return () => {
    const present = onPresentFeature(editor, group);
    if (!present) return null;
    const work = othersWork(editor, present);
    if (work !== seen) group = foundByPlace(latest, { ...present, indices: latest.indices }).found;
    seen = work;
    const now = { ...present, indices: group.indices };
    const { found, isWhole } = foundByPlace(group, now);
    latest = !isWhole && vertexCount(now.geometry) === vertexCount(group.geometry) ? now : found;
    return latest.indices.size > 0 ? latest : null;
  };
}

function indicesIn(
  groups: readonly VertexGroup[],
  { layer, id }: Pick<VertexGroup, 'layer' | 'id'>,
): ReadonlySet<number> | undefined {
  return groups.find((group) => group.layer.id === layer.id && group.id === id)?.indices;
}

/** The selected vertices. They stay selected through edits and undo. */
export class VertexSelection {
  readonly groups: ReadonlySignal<readonly VertexGroup[]>;
  readonly #editor: Editor;
  readonly #chosen = signal<readonly (() => VertexGroup | null)[]>([]);

  constructor(editor: Editor) {
    this.#editor = editor;
    this.groups = computed(() => this.#chosen.value.flatMap((current) => current() ?? []));
  }

  has({ layer, feature }: Outline, index: number): boolean {
    return indicesIn(this.groups.value, { layer, id: feature.id })?.has(index) ?? false;
  }

  select(given: readonly VertexGroup[], mode: SelectionMode = 'replace'): void {
    const others = unitedGroups(given);
    const sift = (group: VertexGroup): VertexGroup => {
      const named = indicesIn(others, group);
      return {
        ...group,
        indices: new Set([...group.indices].filter((i) => (named?.has(i) ?? false) === (mode === 'intersect'))),
      };
    };
    const now = this.groups.value;
    const chosen = mode === 'replace' ? others : unitedGroups(mode === 'add' ? [...now, ...others] : now.map(sift));
    this.#chosen.value = chosen.map((group) => follow(this.#editor, group));
  }

  /** False if nothing was selected. */
  clear(): boolean {
    const had = this.groups.value.length > 0;
    this.#chosen.value = [];
    return had;
  }
}
