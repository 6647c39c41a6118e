import {
  type Amount,
  CarryGesture,
  type Editor,
  FREE_POINT,
  markerOverlay,
  type Overlay,
  type Placed,
  type Pointer,
  placeIn,
  shapeOverlay,
  type Wish,
} from '@metes/editor';
import { centerOf } from '@metes/edits/transform-features';
import { lineString, type Position } from '@metes/geometry';
import type { Feature } from '@metes/model';
import { type Signal, signal } from '@preact/signals-core';
import { activeLayer } from '../requirements.ts';
import { carrying, featuresToCarry } from './carried-features.ts';

/** In the layer's CRS. */
interface Grip {
  readonly features: readonly Feature[];
  /** Where the features were taken. */
  readonly from: Position;
  readonly pointer: Pointer;
}

export interface Anchored {
  readonly verb: string;
  readonly hint: string;
  /** `anchor` is a function, as the user may set another meanwhile. */
  take(
    grip: Grip,
    anchor: () => Position,
  ): {
    readonly amount: Amount;
    propose(features: readonly Feature[], amount: number): Wish;
  };
}

/** Turns or stretches features about their centroid, or about a point that Ctrl+click sets. */
export class AnchoredGesture extends CarryGesture {
  readonly #editor: Editor;
  readonly #chosen: Signal<Placed | null>;

  constructor(editor: Editor, { verb, hint, take }: Anchored) {
    const chosen = signal<Placed | null>(null);
    super(editor, {
      prompt: `Click a feature to ${verb}, or anywhere with a selection. Ctrl+click sets the anchor.`,
      snapsOrigin: true,
      pickUp(pointer, origin, dragging) {
        const layer = activeLayer(editor);
        const features = featuresToCarry(editor, pointer, origin, dragging);
        const center = centerOf(features);
        if (!center || pointer.ctrl) return null;
        const anchor = (): Position => (chosen.value ? placeIn(editor, layer, chosen.value) : center);
        const { amount, propose } = take({ features, from: placeIn(editor, layer, origin), pointer }, anchor);
        const { preview, drop } = carrying(editor, features, (now, to) => propose(now, amount.at(to)));
        return {
          nextPoint: FREE_POINT,
          hint,
          amount,
          preview(to) {
            const pivot = editor.project.toMap(layer)(anchor());
            return [
              ...preview(to),
              ...shapeOverlay('guide', lineString([pivot, to.map])),
              ...markerOverlay('constructionPoint', [pivot]),
              { type: 'label', position: to.map, lines: [amount.text(to) + amount.unit] },
            ];
          },
          async drop(to, last) {
            if (await drop(to, last)) chosen.value = null;
          },
        };
      },
    });
    this.#editor = editor;
    this.#chosen = chosen;
  }

  override overlays(): readonly Overlay[] {
    return [
      ...super.overlays(),
      ...markerOverlay('constructionPoint', this.#chosen.value ? [this.#chosen.value.map] : []),
    ];
  }

  override click(pointer: Pointer): void {
    if (!pointer.ctrl) super.click(pointer);
    else this.#chosen.value = this.#editor.placing.take(pointer, FREE_POINT) ?? this.#chosen.value;
  }

  override cancel(): boolean {
    const anchored = this.#chosen.value !== null;
    this.#chosen.value = null;
    return super.cancel() || anchored;
  }
}
