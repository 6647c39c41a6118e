import {
  BoxGesture,
  CarryGesture,
  type Drag,
  type Editor,
  LassoGesture,
  type Modifiers,
  type NextPoint,
  type Outline,
  type OutlineVertex,
  type Overlay,
  outlineOf,
  type Pointer,
  searchReach,
  type Tool,
} from '@metes/editor';
import { type Box, bounds, boxAround, containsPoint, distance } from '@metes/geometry';
import { computed } from '@preact/signals-core';
import { selectionMode } from '../select/select-features.ts';
import { type CarriedVertices, indicesOf, insertOnEdge, pickUpHandle, spotOf } from './carried-vertices.ts';
import { type Handle, handleAt } from './handles.ts';
import { RangeGesture } from './range-gesture.ts';
import { deleteVertices, groupsAmong } from './vertex-actions.ts';
import { featureOverlays, handleOverlays, selectedOverlays } from './vertex-overlays.ts';
import { VertexScope } from './vertex-scope.ts';
import { groupOf, VertexSelection } from './vertex-selection.ts';

const NO_RADIUS = 'The search radius is 0, so no vertex can be found. Raise it in the digitizing settings.';

/** Idle, or else carrying vertices, selecting a range, or drawing an area to select in. */
export class VertexTool implements Tool {
  readonly scope: VertexScope;
  readonly selection: VertexSelection;
  readonly range: RangeGesture;
  readonly #editor: Editor;
  readonly #carry: CarryGesture<CarriedVertices>;
  readonly #lasso: LassoGesture;
  readonly #box = new BoxGesture();

  readonly #hovered = computed(() => {
    const pointer = this.#editor.input.cursor.value;
    return pointer && !this.#carry.carried.value ? this.#handleAt(pointer) : null;
  });

  readonly #inFocus = computed((): Outline | null => {
    const pointer = this.#editor.input.cursor.value;
    const held = this.scope.locked.value ?? (this.#carry.carried.value?.handle ?? this.#hovered.value)?.outline;
    return held ?? (pointer && this.scope.featuresAt(pointer.position, 0)[0]) ?? null;
  });
  /** Plain identities, so that the highlight is rebuilt only when the feature is another. */
  readonly #focusedLayer = computed(() => this.#inFocus.value?.layer);
  readonly #focusedFeature = computed(() => this.#inFocus.value?.feature);

  readonly #backdrop = computed(() => {
    const editor = this.#editor;
    const layer = this.#focusedLayer.value;
    const run = this.range.run.value;
    return [
      ...featureOverlays(editor, layer ? outlineOf(editor, layer, this.#focusedFeature.value) : null),
      ...selectedOverlays(editor, run ? [run] : this.selection.groups.value),
    ];
  });

  constructor(editor: Editor, allLayers: boolean) {
    this.#editor = editor;
    this.scope = new VertexScope(editor, allLayers);
    this.selection = new VertexSelection(editor);
    this.range = new RangeGesture(
      editor,
      (pointer, like) => this.#vertexAt(pointer, like),
      (run) => this.selection.select([run]),
    );
    this.#lasso = new LassoGesture(editor, (area, pointer) => {
      const inside = this.scope.verticesIn(bounds(area) as Box).filter(({ map }) => containsPoint(area, map));
      this.#selectAmong(inside, pointer ?? editor.input.latest.value);
    });
    this.#carry = new CarryGesture(editor, {
      prompt: '',
      pickUp: (pointer) => {
        const handle = this.#handleAt(pointer);
        return handle && pickUpHandle(editor, handle, this.selection);
      },
    });
  }

  hint(): string {
    const busy = this.#busy();
    if (busy) return busy.hint();
    if (searchReach(this.#editor) === 0) return NO_RADIUS;
    if (this.selection.groups.value.length > 0)
      return 'Click a selected vertex to move them all. Delete removes them, Esc deselects.';
    const lock = this.scope.locked.value ? 'Esc unlocks.' : 'Right-click locks.';
    return `Click a vertex or segment to move it. Double-click adds. Drag, Shift or Alt selects. ${lock}`;
  }

  nextPoint(): NextPoint | null {
    return this.#carry.nextPoint();
  }

  backdrop(): readonly Overlay[] {
    return this.#backdrop.value;
  }

  overlays(): readonly Overlay[] {
    const box = this.#box.overlays();
    return this.#busy()?.overlays?.() ?? (box.length > 0 ? box : handleOverlays(this.#editor, this.#hovered.value));
  }

  click(pointer: Pointer): void {
    const editor = this.#editor;
    const carried = this.#carry.carried.value?.handle;
    if (pointer.clicks > 1 && carried && 'edge' in carried)
      editor.tasks.run(() => insertOnEdge(editor, carried.edge, spotOf(editor, carried)));
    const busy = this.#busy() ?? (pointer.alt ? this.#lasso : null);
    if (busy) busy.click?.(pointer);
    else if (searchReach(editor) === 0) editor.host.notify(NO_RADIUS, 'warning');
    else if (pointer.shift || pointer.ctrl) {
      const handle = this.#handleAt(pointer);
      if (handle) this.selection.select([groupOf(handle.outline, indicesOf(handle))], pointer.ctrl ? 'remove' : 'add');
    } else {
      this.#carry.click(pointer);
      if (this.#carry.carried.value?.groups !== this.selection.groups.value) this.selection.clear();
    }
  }

  /** A drag from a segment boxes, as parcels leave little room to start a box anywhere else. */
  grab(pointer: Pointer): Drag | null {
    if (this.#busy() || pointer.alt) return null;
    const handle = !pointer.shift && !pointer.ctrl && this.#handleAt(pointer);
    if (handle && handle.kind !== 'edge') return this.#carry.grab(pointer);
    return this.#box.grab(pointer, (box, end) => this.#selectAmong(this.scope.verticesIn(box), end));
  }

  /** When idle it locks the feature under the pointer; again, the next one there, and at last none. */
  finish(pointer: Pointer | null): boolean {
    const busy = this.#busy();
    const at = pointer ?? this.#editor.input.cursor.value;
    if (busy || !at) return busy?.finish?.(pointer) ?? false;
    const there = this.scope.featuresAt(at.position, searchReach(this.#editor));
    this.scope.lock(there[there.findIndex(({ feature }) => feature === this.scope.locked.value?.feature) + 1] ?? null);
    this.selection.clear();
    return true;
  }

  /** With no vertex picked up or selected, Delete takes the one under the pointer. */
  stepBack(deletes?: boolean): boolean {
    const hovered = deletes && this.#hovered.value;
    const pointedAt = hovered && hovered.kind === 'vertex' ? [groupOf(hovered.outline, [hovered.index])] : [];
    const chosen = this.selection.groups.value.length > 0 ? this.selection.groups.value : pointedAt;
    const groups = this.#carry.carried.value?.groups ?? (this.#busy() ? [] : chosen);
    if (groups.length > 0) this.#editor.tasks.run(() => deleteVertices(this.#editor, groups, this.selection));
    return this.#busy()?.stepBack?.() || groups.length > 0;
  }

  cancel(): boolean {
    if (this.#busy()?.cancel?.() || this.selection.clear()) return true;
    const wasLocked = this.scope.locked.value !== null;
    this.scope.lock(null);
    return wasLocked;
  }

  toggleRange(): void {
    const wasOn = this.range.on.value;
    this.#busy()?.cancel?.();
    this.range.on.value = !wasOn;
  }

  #busy(): Tool | null {
    if (this.#carry.carried.value) return this.#carry;
    if (this.range.on.value) return this.range;
    return this.#lasso.corners.value.length > 0 ? this.#lasso : null;
  }

  #handleAt({ position }: Pointer): Handle | null {
    return handleAt(this.#editor, this.scope, this.selection, position);
  }

  /** With `like`, only a vertex of that feature. */
  #vertexAt(pointer: Pointer, like: OutlineVertex | null): OutlineVertex | null {
    const handle = !like && this.#handleAt(pointer);
    if (!like) return handle && handle.kind === 'vertex' ? handle : null;
    const near = this.scope.verticesIn(boxAround(pointer.position, searchReach(this.#editor)));
    const own = near.filter(({ outline }) => outline.feature === like.outline.feature);
    return own.sort((a, b) => distance(a.map, pointer.position) - distance(b.map, pointer.position))[0] ?? null;
  }

  #selectAmong(vertices: readonly OutlineVertex[], held: Modifiers | null): void {
    this.selection.select(groupsAmong(this.#editor, vertices), held ? selectionMode(held) : 'replace');
  }
}
