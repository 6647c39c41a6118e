import type { Editor, Outline, SelectionMode, Stores } from '@metes/editor';
import { positionsOf, unitedGroups, type VertexGroup, vertexGroup } from '@metes/edits/shared-vertices';
import { forEachVertex, placeKey, vertexCount } from '@metes/geometry';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';

export function groupOf({ layer, feature, stored }: Outline, indices: Iterable<number>): VertexGroup {
  return vertexGroup(layer, feature.id, stored, indices);
}

/**
 * The same vertices as the feature is now; null if they are gone. They keep their numbers through a move, and are found
 * by their places once vertices have come or gone.
 */
export function currentGroup(
  { project, features }: Stores<'features' | 'project'>,
  group: VertexGroup,
): VertexGroup | null {
  const layer = project.isEditing(group.layer.id) && project.layer(group.layer.id);
  const feature = features.get({ layer: group.layer.id, id: group.id });
  if (!layer || !feature?.geometry) return null;
  const { id, geometry } = feature;
  if (vertexCount(geometry) === vertexCount(group.geometry)) return { ...group, layer, id, geometry };
  const places = new Set(positionsOf(group).map(placeKey));
  const indices: number[] = [];
  forEachVertex(geometry, (position, index) => {
    if (places.has(placeKey(position))) indices.push(index);
  });
  return indices.length > 0 ? vertexGroup(layer, id, geometry, indices) : null;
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
  readonly #chosen = signal<readonly VertexGroup[]>([]);

  constructor(editor: Editor) {
    this.groups = computed(() => this.#chosen.value.flatMap((group) => currentGroup(editor, group) ?? []));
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
    this.#chosen.value =
      mode === 'replace' ? others : unitedGroups(mode === 'add' ? [...now, ...others] : now.map(sift));
  }

  /** False if nothing was selected. */
  clear(): boolean {
    const had = this.groups.value.length > 0;
    this.#chosen.value = [];
    return had;
  }
}
