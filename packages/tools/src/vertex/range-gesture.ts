import type { Editor, OutlineVertex, Pointer, Tool } from '@metes/editor';
import type { VertexGroup } from '@metes/edits/shared-vertices';
import { distance, type Geometry, isClosed, vertexAddress } from '@metes/geometry';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import { groupOf } from './vertex-selection.ts';

/** The vertices from one to another of the same path; round a ring, the shorter way unless `longer`. */
function between(geometry: Geometry, a: number, b: number, longer: boolean): number[] | null {
  const from = vertexAddress(geometry, Math.min(a, b));
  const to = vertexAddress(geometry, Math.max(a, b));
  if (!from || !to || from.part !== to.part || from.path !== to.path) return null;
  const { points } = geometry.parts[from.part].paths[from.path];
  let lead = 0;
  for (let i = 1; i < points.length; i++)
    lead += distance(points[i - 1], points[i]) * (i > from.offset && i <= to.offset ? 1 : -1);
  const around = isClosed(points) && lead > 0 !== longer;
  const offsets = [...points.keys()].filter((i) =>
    around ? i <= from.offset || i >= to.offset : i >= from.offset && i <= to.offset,
  );
  return offsets.map((offset) => offset + Math.min(a, b) - from.offset);
}

/** Selects a run of vertices by its two ends. */
export class RangeGesture implements Tool {
  readonly on = signal(false);
  /** The run up to the vertex under the pointer. */
  readonly run: ReadonlySignal<VertexGroup | null>;
  readonly #first = signal<OutlineVertex | null>(null);
  readonly #vertexAt: (pointer: Pointer, like: OutlineVertex | null) => OutlineVertex | null;
  readonly #done: (run: VertexGroup) => void;

  constructor(
    editor: Editor,
    vertexAt: (pointer: Pointer, like: OutlineVertex | null) => OutlineVertex | null,
    done: (run: VertexGroup) => void,
  ) {
    this.#vertexAt = vertexAt;
    this.#done = done;
    this.run = computed(() => {
      const first = this.#first.value;
      const pointer = editor.input.latest.value;
      return first && pointer && (this.#runTo(first, pointer) ?? groupOf(first.outline, [first.index]));
    });
  }

  hint(): string {
    if (!this.#first.value) return 'Click the first vertex of the range. Esc leaves range selection.';
    return 'Click the last vertex of the range. Hold Ctrl for the longer way round.';
  }

  click(pointer: Pointer): void {
    const first = this.#first.value;
    const run = first && this.#runTo(first, pointer);
    if (!first) this.#first.value = this.#vertexAt(pointer, null);
    if (!run) return;
    this.#done(run);
    this.cancel();
  }

  finish(): boolean {
    if (this.run.value) this.#done(this.run.value);
    return this.cancel();
  }

  stepBack(): boolean {
    this.#first.value = null;
    return true;
  }

  cancel(): boolean {
    this.on.value = false;
    return this.stepBack();
  }

  #runTo(first: OutlineVertex, pointer: Pointer): VertexGroup | null {
    const last = this.#vertexAt(pointer, first);
    const indices = last && between(first.outline.map, first.index, last.index, pointer.ctrl);
    return indices && groupOf(first.outline, indices);
  }
}
