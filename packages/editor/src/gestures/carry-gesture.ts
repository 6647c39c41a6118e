import { type Geometry, point } from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { computed, signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import type { Overlay } from '../overlay.ts';
import type { NextPoint, Placed } from '../placing/placed.ts';
import type { Drag, Tool } from '../tool.ts';
import type { Amount } from './amount.ts';

/** Something that has been picked up. */
export interface Carried {
  /** Its `previous` ends with the place that it was taken from. */
  readonly nextPoint: NextPoint;
  readonly hint: string;
  /** A number that the pointer sets, and that can be typed instead. */
  readonly amount?: Amount;
  /** Runs at each move of the pointer. */
  preview(to: Placed): readonly Overlay[];
  drop(to: Placed, pointer: Pointer): Promise<unknown>;
}

interface CarryOptions<T extends Carried> {
  /** The hint while nothing is carried. */
  readonly prompt: string;
  /** What is under the pointer. It must change nothing, as a press may yet turn out to be a click or a pan. */
  pickUp(pointer: Pointer, origin: Placed, dragging: boolean): T | null;
  /** The place of picking up snaps and takes constraints too. */
  readonly snapsOrigin?: boolean;
}

/** For a place that becomes no vertex, and follows none. */
export const FREE_POINT: NextPoint = { layer: null, previous: [] };

/** Picks something up and puts it down, with two clicks or one drag. */
export class CarryGesture<T extends Carried = Carried> implements Tool {
  readonly carried = signal<T | null>(null);
  readonly #editor: Editor;
  readonly #options: CarryOptions<T>;
  readonly #preview = computed((): readonly Overlay[] => {
    const carried = this.carried.value;
    const target = this.#editor.placing.target.value;
    return carried && target && !Number.isNaN(carried.amount?.at(target)) ? carried.preview(target) : [];
  });

  constructor(editor: Editor, options: CarryOptions<T>) {
    this.#editor = editor;
    this.#options = options;
  }

  hint(): string {
    return this.carried.value ? `${this.carried.value.hint} Esc or a right-click cancels.` : this.#options.prompt;
  }

  nextPoint(): NextPoint | null {
    return this.carried.value?.nextPoint ?? (this.#options.snapsOrigin ? FREE_POINT : null);
  }

  overlays(): readonly Overlay[] {
    return this.#preview.value;
  }

  /** The first shape of the preview, or else the place that it is carried to. */
  sketch(): Geometry | null {
    const target = this.carried.value && this.#editor.placing.target.value;
    return target && (this.#preview.value.find((each) => each.type === 'shape')?.geometry ?? point(target.map));
  }

  amount(): Amount | null {
    return this.carried.value?.amount ?? null;
  }

  key(name: string): boolean {
    return this.amount()?.key(name) ?? false;
  }

  click(pointer: Pointer): void {
    // A double click must not nudge what its first half picked up.
    if (pointer.clicks > 1) this.cancel();
    else if (this.carried.value) this.#drop(pointer);
    else {
      const origin = this.#options.snapsOrigin
        ? this.#editor.placing.take(pointer, FREE_POINT)
        : { map: pointer.position };
      this.carried.value = origin && this.#options.pickUp(pointer, origin, false);
    }
  }

  grab(from: Pointer): Drag | null {
    const origin = this.#options.snapsOrigin ? this.#editor.placing.place(from, FREE_POINT) : { map: from.position };
    const carried = this.carried.value || isRefusal(origin) ? null : this.#options.pickUp(from, origin, true);
    const move = (): void => {
      this.carried.value = carried;
    };
    return carried && { move, drop: (to) => this.#drop(to), abandon: () => this.cancel() };
  }

  /** Enter puts it down. A right-click cancels, as nobody places one with care. */
  finish(pointer: Pointer | null): boolean {
    const latest = this.#editor.input.latest.value;
    if (pointer || !latest || !this.carried.value) return this.cancel();
    this.#drop(latest);
    return true;
  }

  stepBack(): boolean {
    return this.amount()?.stepBack() || this.cancel();
  }

  cancel(): boolean {
    const wasCarrying = this.carried.value !== null;
    this.carried.value = null;
    if (wasCarrying) this.#editor.cad.reset();
    return wasCarrying;
  }

  #drop(pointer: Pointer): void {
    const carried = this.carried.value;
    const to = carried && this.#editor.placing.take(pointer, carried.nextPoint);
    if (!to) return;
    if (carried.amount && Number.isNaN(carried.amount.at(to))) {
      this.#editor.host.notify(carried.amount.fault(), 'warning');
      return;
    }
    this.carried.value = null;
    this.#editor.tasks.run(() => carried.drop(to, pointer));
  }
}
