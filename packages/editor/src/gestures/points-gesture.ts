import { computed, signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import { markerOverlay, type Overlay } from '../overlay.ts';
import type { NextPoint, Placed } from '../placing/placed.ts';
import type { Tool } from '../tool.ts';

interface PointsOptions {
  /** One hint per point. */
  readonly prompts: readonly string[];
  /** Gets the points so far and the one under the pointer. */
  preview?(points: readonly Placed[]): readonly Overlay[];
  done(points: readonly Placed[], pointer: Pointer): Promise<unknown>;
}

/** Picks a fixed number of points. */
export class PointsGesture implements Tool {
  readonly #editor: Editor;
  readonly #options: PointsOptions;
  readonly #points = signal<readonly Placed[]>([]);
  /** Those of earlier rounds, so that a row of points can be set out by distance and angle. */
  readonly #earlier = signal<readonly Placed[]>([]);

  readonly #nextPoint = computed(
    (): NextPoint => ({
      layer: this.#editor.project.activeLayer.value,
      previous: [...(this.#editor.cad.active.value ? this.#earlier.value : []), ...this.#points.value],
    }),
  );

  constructor(editor: Editor, options: PointsOptions) {
    this.#editor = editor;
    this.#options = options;
  }

  hint(): string {
    return this.#options.prompts[this.#points.value.length];
  }

  nextPoint(): NextPoint {
    return this.#nextPoint.value;
  }

  overlays(): Overlay[] {
    const points = this.#points.value;
    const target = this.#editor.placing.target.value;
    const preview = (target && this.#options.preview?.([...points, target])) ?? [];
    return [
      ...preview,
      ...markerOverlay(
        'sketchVertex',
        points.map(({ map }) => map),
      ),
    ];
  }

  click(pointer: Pointer): void {
    const placed = pointer.clicks < 2 && this.#editor.placing.take(pointer, this.nextPoint());
    if (!placed) return;
    const points = [...this.#points.value, placed];
    const complete = points.length === this.#options.prompts.length;
    this.#points.value = complete ? [] : points;
    if (!complete) return;
    this.#earlier.value = [...this.#earlier.value, ...points].slice(-2);
    this.#editor.tasks.run(() => this.#options.done(points, pointer));
  }

  stepBack(): boolean {
    return this.#keep(-1);
  }

  cancel(): boolean {
    return this.#keep(0);
  }

  #keep(end: number): boolean {
    const points = this.#points.value;
    this.#points.value = points.slice(0, end);
    return points.length > 0;
  }
}
