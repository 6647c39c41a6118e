import type { Layer } from '@metes/model';
import { computed } from '@preact/signals-core';
import type { Editor } from '../editor.ts';
import { type Picked, pickFeature } from '../features/pick.ts';
import type { Pointer } from '../input/events.ts';
import { type Overlay, shapeOverlay } from '../overlay.ts';
import type { Tool } from '../tool.ts';

export interface FeatureOptions {
  readonly prompt: string;
  /** By default the active layer. */
  layers?(): readonly Layer[];
  done(picked: Picked, pointer: Pointer): Promise<unknown>;
}

/** Picks a feature with a click, and lights up the one that a click would take. */
export class FeatureGesture implements Tool {
  readonly #editor: Editor;
  readonly #options: FeatureOptions;

  readonly #hovered = computed(() => {
    const pointer = this.#editor.input.cursor.value;
    const picked = pointer && this.#pick(pointer);
    return picked && this.#editor.features.of(picked.layer.id).mapGeometry(picked.feature);
  });

  readonly #highlight = computed(() => shapeOverlay('highlight', this.#hovered.value));

  constructor(editor: Editor, options: FeatureOptions) {
    this.#editor = editor;
    this.#options = options;
  }

  hint(): string {
    return this.#options.prompt;
  }

  backdrop(): readonly Overlay[] {
    return this.#highlight.value;
  }

  click(pointer: Pointer): void {
    if (pointer.clicks > 1) return;
    const picked = this.#pick(pointer);
    if (picked) this.#editor.tasks.run(() => this.#options.done(picked, pointer));
    else this.#editor.host.notify('There is no feature to take there.', 'info');
  }

  #pick(pointer: Pointer): Picked | null {
    const active = this.#editor.project.activeLayer.value;
    return pickFeature(this.#editor, this.#options.layers?.() ?? (active ? [active] : []), pointer);
  }
}
