import { onGrid } from '@metes/edits/grid-precision';
import { samePlace } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import { constrained } from './constrained.ts';
import { flat, type NextPoint, type Placed, placedAt, placeIn } from './placed.ts';
import { pickSegment, snap } from './snap.ts';

export const NO_SEGMENT = 'Click on a straight segment.';

/** Turns the pointer into a point, the same way for every tool: snapping, then constraints, then the grid. */
export class Placing {
  readonly #editor: () => Editor;

  /** Null while the active tool waits for no point. */
  readonly nextPoint: ReadonlySignal<NextPoint | null> = computed(
    () => this.#editor().tools.tool.value.nextPoint?.() ?? null,
  );

  /** The last two points, construction points included: what distances and angles start from. */
  readonly previous: ReadonlySignal<readonly Placed[]> = computed(() => this.#previous(this.nextPoint.value));

  /** Until the pointer has been on the map, typed values start from the middle of the view. */
  readonly pointer: ReadonlySignal<Pointer> = computed(() => {
    const { input, project } = this.#editor();
    if (input.latest.value) return input.latest.value;
    const [left, bottom, right, top] = project.viewport.value.box;
    return {
      position: [(left + right) / 2, (bottom + top) / 2],
      device: 'mouse',
      clicks: 0,
      shift: false,
      ctrl: false,
      alt: false,
    };
  });

  readonly #outcome = computed(() => {
    const { input, cad } = this.#editor();
    const nextPoint = this.nextPoint.value;
    return nextPoint && (input.latest.value || cad.isSteering()) ? this.place(this.pointer.value, nextPoint) : null;
  });

  /** Where a click would put the point. */
  readonly target: ReadonlySignal<Placed | null> = computed(() =>
    isRefusal(this.#outcome.value) ? null : this.#outcome.value,
  );

  /** Why a click would put it nowhere. */
  readonly problem: ReadonlySignal<string | null> = computed(() =>
    isRefusal(this.#outcome.value) ? this.#outcome.value.reason : null,
  );

  constructor(editor: () => Editor) {
    this.#editor = editor;
  }

  place({ position }: Pointer, nextPoint: NextPoint): Placed | Refusal {
    const editor = this.#editor();
    if (nextPoint.unsnapped) return { map: flat(position) };
    const snapped = snap(editor, position, nextPoint) ?? { map: flat(position) };
    const free = nextPoint.keepsM ? { ...snapped, m: undefined } : snapped;
    const placed = editor.cad.active.value ? constrained(editor, free, this.#previous(nextPoint), position) : free;
    const { layer } = nextPoint;
    if (isRefusal(placed) || !layer?.precision || editor.cad.construction.value) return placed;
    const stored = placeIn(editor, layer, placed);
    const rounded = onGrid(stored, layer.precision);
    if (placed.snap && samePlace(rounded, stored)) return placed;
    return { ...placedAt(editor, layer, rounded, 'XY'), z: placed.z, m: placed.m, snap: 'grid' };
  }

  /** The point that a click gives the tool. Null if the click served a constraint instead, or was refused. */
  take(pointer: Pointer, nextPoint: NextPoint): Placed | null {
    const editor = this.#editor();
    const { cad, host } = editor;
    const previous = this.#previous(nextPoint);
    if (cad.alignment.value) {
      const segment = pickSegment(editor, pointer.position, nextPoint.sketch)?.segment;
      if (segment) cad.align(segment, previous);
      else host.notify(NO_SEGMENT, 'warning');
      return null;
    }
    const placed = this.place(pointer, nextPoint);
    if (isRefusal(placed)) {
      host.notify(placed.reason, 'warning');
      return null;
    }
    const constructing = cad.construction.value;
    cad.pointPlaced(previous.length > 0);
    cad.constructionPoints.value = constructing ? [...cad.constructionPoints.value, placed] : [];
    return constructing ? null : placed;
  }

  #previous(nextPoint: NextPoint | null): Placed[] {
    return [...(nextPoint?.previous.slice(-2) ?? []), ...this.#editor().cad.constructionPoints.value].slice(-2);
  }
}
