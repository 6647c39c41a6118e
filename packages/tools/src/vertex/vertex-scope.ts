import {
  type Editor,
  type IndexKey,
  inLayers,
  type Outline,
  type OutlineEdge,
  type OutlineVertex,
  outlineOf,
} from '@metes/editor';
import { type Box, boxAround, containsPoint, distanceTo, type Position } from '@metes/geometry';
import { type FeatureRef, type Layer, mayReshape } from '@metes/model';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';

/** The features that the vertex tool may touch. */
export class VertexScope {
  readonly layers: ReadonlySignal<readonly Layer[]>;
  /** While there is one, no other feature is touched. */
  readonly locked: ReadonlySignal<Outline | null>;
  readonly #lockedRef = signal<FeatureRef | null>(null);
  readonly #editor: Editor;
  readonly #accepts: ReadonlySignal<(key: IndexKey) => boolean>;

  constructor(editor: Editor, allLayers: boolean) {
    const { project, features } = editor;
    this.#editor = editor;
    this.layers = computed(() =>
      project.visibleLayers.value.filter(
        ({ id }) => project.isEditing(id) && (allLayers || id === project.activeLayerId.value),
      ),
    );
    this.locked = computed(() => {
      const ref = this.#lockedRef.value;
      const layer = this.layers.value.find(({ id }) => id === ref?.layer);
      return ref && layer ? outlineOf(editor, layer, features.get(ref)) : null;
    });
    this.#accepts = computed(() => {
      const locked = this.locked.value;
      const isDrawn = inLayers(this.layers.value);
      const access = project.access.value;
      if (locked) return ({ feature }) => feature === locked.feature;
      return (key) => isDrawn(key) && mayReshape(access, project.layer(key.layerId) as Layer, key.feature.id);
    });
  }

  lock(outline: Outline | null): void {
    this.#lockedRef.value = outline && { layer: outline.layer.id, id: outline.feature.id };
  }

  verticesIn(mapBox: Box): OutlineVertex[] {
    return this.#editor.outlines.verticesIn(this.layers.value, mapBox, this.#accepts.value);
  }

  edgesIn(mapBox: Box): OutlineEdge[] {
    return this.#editor.outlines.edgesIn(this.layers.value, mapBox, this.#accepts.value);
  }

  /** Those within `reach`, the nearest first, whether or not one is locked. */
  featuresAt(position: Position, reach: number): Outline[] {
    const { outlines, project } = this.#editor;
    const index = outlines.index(this.layers.value);
    return index
      .keysIn(boxAround(position, reach), inLayers(this.layers.value))
      .flatMap((key) => outlineOf(this.#editor, project.layer(key.layerId) as Layer, key.feature) ?? [])
      .filter(({ layer, feature }) => mayReshape(project.access.value, layer, feature.id))
      .map((outline) => ({ outline, away: distanceTo(outline.map, position) }))
      .filter(({ away }) => away <= reach)
      .sort((a, b) => a.away - b.away)
      .map(({ outline }) => outline);
  }

  /** Of features that share a place, the higher is the one that the user means. */
  preference({ layer, feature, map }: Outline, pointer: Position): number {
    const { selection, project } = this.#editor;
    const isActive = layer.id === project.activeLayerId.value;
    return (selection.has(layer.id, feature.id) ? 4 : 0) + (isActive ? 2 : 0) + (containsPoint(map, pointer) ? 1 : 0);
  }
}
