import { type Box, boxOf, boxPolygon } from '@metes/geometry';
import { signal } from '@preact/signals-core';
import type { Pointer } from '../input/events.ts';
import { type Overlay, shapeOverlay } from '../overlay.ts';
import type { Drag } from '../tool.ts';

/** Drags out a box. */
export class BoxGesture {
  readonly #box = signal<Box | null>(null);

  /** Null for a finger, which has no other way to move the map. */
  grab(from: Pointer, done: (mapBox: Box, end: Pointer) => void): Drag | null {
    if (from.device === 'touch') return null;
    const show = (box: Box | null): void => {
      this.#box.value = box;
    };
    return {
      move: (to) => show(boxOf([from.position, to.position])),
      drop(to) {
        show(null);
        done(boxOf([from.position, to.position]), to);
      },
      abandon: () => show(null),
    };
  }

  overlays(): Overlay[] {
    return shapeOverlay('box', this.#box.value && boxPolygon(this.#box.value));
  }
}
