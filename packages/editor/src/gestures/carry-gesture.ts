import { type Geometry, isRefusal, point } from '@metes/geometry';
import { computed, signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import type { Overlay } from '../overlay.ts';
import type { Aim, Placed } from '../placing/placed.ts';
import type { Drag, Tool } from '../tool.ts';
import type { Amount } from './amount.ts';

/** Something that has been picked up. */
export interface Load {
  /** Its `previous` ends with the place that it was taken from. */
  readonly aim: Aim;
  readonly hint: string;
  /** A number that the pointer sets, and that can be typed instead. */
  readonly amount?: Amount;
  /** Runs at each move of the pointer. */
  preview(to: Placed): readonly Overlay[];
  drop(to: Placed, pointer: Pointer): Promise<unknown>;
}

interface CarryOptions<T extends Load> {
  /** The hint while nothing is carried. */
  readonly prompt: string;
  /** What is under the pointer. It must change nothing, as a press may yet turn out to be a click or a pan. */
  pickUp(pointer: Pointer, origin: Placed, dragging: boolean): T | null;
  /** The place of picking up snaps and takes constraints too. */
  readonly aimsOrigin?: boolean;
}

/** For a place that becomes no vertex, and follows none. */
export const FREE_AIM: Aim = { layer: null, previous: [] };

/** Picks something up and puts it down, with two clicks or one drag. */
export class CarryGesture<T extends Load = Load> implements Tool {
  readonly load = signal<T | null>(null);
  readonly #editor: Editor;
  readonly #options: CarryOptions<T>;
  readonly #preview = computed((): readonly Overlay[] => {
    const load = this.load.value;
    const target = this.#editor.placing.target.value;
    return load && target && !Number.isNaN(load.amount?.at(target)) ? load.preview(target) : [];
  });

  constructor(editor: Editor, options: CarryOptions<T>) {
    this.#editor = editor;
    this.#options = options;
  }

  hint(): string {
    return this.load.value ? `${this.load.value.hint} Esc or a right-click cancels.` : this.#options.prompt;
  }

  aim(): Aim | null {
    return this.load.value?.aim ?? (this.#options.aimsOrigin ? FREE_AIM : null);
  }

  overlays(): readonly Overlay[] {
    return this.#preview.value;
  }

  /** The first shape of the preview, or else the place that it is carried to. */
  sketch(): Geometry | null {
    const target = this.load.value && this.#editor.placing.target.value;
    return target && (this.#preview.value.find((each) => each.type === 'shape')?.geometry ?? point(target.map));
  }

  amount(): Amount | null {
    return this.load.value?.amount ?? null;
  }

  key(name: string): boolean {
    return this.amount()?.key(name) ?? false;
  }

  click(pointer: Pointer): void {
    // A double click must not nudge what its first half picked up.
    if (pointer.clicks > 1) this.cancel();
    else if (this.load.value) this.#drop(pointer);
    else {
      const origin = this.#options.aimsOrigin
        ? this.#editor.placing.take(pointer, FREE_AIM)
        : { map: pointer.position };
      this.load.value = origin && this.#options.pickUp(pointer, origin, false);
    }
  }

  grab(from: Pointer): Drag | null {
    const origin = this.#options.aimsOrigin ? this.#editor.placing.place(from, FREE_AIM) : { map: from.position };
    const load = this.load.value || isRefusal(origin) ? null : this.#options.pickUp(from, origin, true);
    const move = (): void => {
      this.load.value = load;
    };
    return load && { move, drop: (to) => this.#drop(to), abandon: () => this.cancel() };
  }

  /** Enter puts it down. A right-click cancels, as nobody aims one. */
  finish(pointer: Pointer | null): boolean {
    const latest = this.#editor.input.latest.value;
    if (pointer || !latest || !this.load.value) return this.cancel();
    this.#drop(latest);
    return true;
  }

  stepBack(): boolean {
    return this.amount()?.stepBack() || this.cancel();
  }

  cancel(): boolean {
    const carried = this.load.value !== null;
    this.load.value = null;
    if (carried) this.#editor.cad.reset();
    return carried;
  }

  #drop(pointer: Pointer): void {
    const load = this.load.value;
    const to = load && this.#editor.placing.take(pointer, load.aim);
    if (!to) return;
    if (Number.isNaN(load.amount?.at(to))) {
      this.#editor.host.notify(`"${load.amount?.typed.value}" is not a number.`, 'warning');
      return;
    }
    this.load.value = null;
    this.#editor.tasks.run(() => load.drop(to, pointer));
  }
}
