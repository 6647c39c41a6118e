import { type Geometry, lineString, type Position, polygon } from '@metes/geometry';
import { signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import { type Overlay, shapeOverlay } from '../overlay.ts';
import type { Tool } from '../tool.ts';

/** Clicks out an area to select in. Its corners become no vertices, so they do not snap. */
export class LassoGesture implements Tool {
  readonly selects = true;
  readonly corners = signal<readonly Position[]>([]);
  readonly #editor: Editor;
  readonly #done: (mapArea: Geometry, pointer: Pointer | null) => void;

  constructor(editor: Editor, done: (mapArea: Geometry, pointer: Pointer | null) => void) {
    this.#editor = editor;
    this.#done = done;
  }

  hint(): string {
    return 'Click the corners of an area. Right-click or Enter selects; hold Shift to add, Ctrl to remove.';
  }

  overlays(): Overlay[] {
    const cursor = this.#editor.input.latest.value;
    if (!cursor || this.corners.value.length === 0) return [];
    const corners = [...this.corners.value, cursor.position];
    return shapeOverlay('box', corners.length > 2 ? polygon([corners]) : lineString(corners));
  }

  click(pointer: Pointer): void {
    if (pointer.clicks > 1) this.finish(pointer);
    else this.corners.value = [...this.corners.value, pointer.position];
  }

  finish(pointer: Pointer | null): boolean {
    const corners = this.corners.value;
    if (corners.length > 2) this.#done(polygon([corners]), pointer);
    return this.cancel();
  }

  /** Enter also finishes with the keys held that add and remove. */
  key(name: string): boolean {
    return name.endsWith('+Enter') && this.finish(null);
  }

  stepBack(): boolean {
    return this.#keep(-1);
  }

  cancel(): boolean {
    return this.#keep(0);
  }

  #keep(end: number): boolean {
    const corners = this.corners.value;
    this.corners.value = corners.slice(0, end);
    return corners.length > 0;
  }
}
