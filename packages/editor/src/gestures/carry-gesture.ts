import { signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import type { Overlay } from '../overlay.ts';
import type { Aim, Placed } from '../placing/placed.ts';
import type { Drag, Tool } from '../tool.ts';

/** Something that has been picked up. */
export interface Load {
  /** Its `previous` ends with the place that it was taken from. */
  readonly aim: Aim;
  readonly hint: string;
  /** Runs at each move of the pointer. */
  preview(to: Placed): readonly Overlay[];
  drop(to: Placed, pointer: Pointer): Promise<unknown>;
}

export interface CarryOptions<T extends Load> {
  /** The hint while nothing is carried. */
  readonly prompt: string;
  /** What is under the pointer. It must change nothing, as a press may yet turn out to be a click or a pan. */
  pickUp(pointer: Pointer): T | null;
}

/** Picks something up and puts it down, with two clicks or one drag. */
export class CarryGesture<T extends Load = Load> implements Tool {
  readonly load = signal<T | null>(null);
  readonly #editor: Editor;
  readonly #options: CarryOptions<T>;

  constructor(editor: Editor, options: CarryOptions<T>) {
    this.#editor = editor;
    this.#options = options;
  }

  hint(): string {
    return this.load.value ? `${this.load.value.hint} Esc or a right-click cancels.` : this.#options.prompt;
  }

  aim(): Aim | null {
    return this.load.value?.aim ?? null;
  }

  overlays(): readonly Overlay[] {
    const target = this.#editor.placing.target.value;
    return (target && this.load.value?.preview(target)) ?? [];
  }

  click(pointer: Pointer): void {
    // A double click must not nudge what its first half picked up.
    if (pointer.clicks > 1) this.cancel();
    else if (this.load.value) this.#drop(pointer);
    else this.load.value = this.#options.pickUp(pointer);
  }

  grab(from: Pointer): Drag | null {
    const load = this.load.value ? null : this.#options.pickUp(from);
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
    return this.cancel();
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
    this.load.value = null;
    this.#editor.tasks.run(() => load.drop(to, pointer));
  }
}
