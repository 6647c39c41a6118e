import { closePath, fromParts, type Geometry, point, segmentize } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { Sizes } from '../display/ground.ts';
import { segmentOverlay } from '../display/guides.ts';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import { markerOverlay, type Overlay, shapeOverlay } from '../overlay.ts';
import type { NextPoint, Placed } from '../placing/placed.ts';
import { mapPath, type Sketch, sketchGeometry } from '../placing/sketch.ts';
import { pickSegment } from '../placing/snap.ts';
import { isComplete, type PathSketch, roughly, withPick } from './path-sketch.ts';

export interface PathOptions {
  readonly kind: 'line' | 'polygon';
  /** The hint before the first click. */
  readonly prompt: string;
  /** A Z or M that was neither typed nor snapped to is NaN instead of the default, for the kernel to interpolate. */
  readonly interpolates?: boolean;
  /** Gets the first point when it is clicked, and again if the user finishes with it alone. True if that was all. */
  takesPoint?(placed: Placed, pointer: Pointer | null, finishing: boolean): boolean;
  /** Gets the path as `done` would if the user clicked and finished now. */
  preview?(geometry: Geometry): readonly Overlay[];
  /** Gets the path in the active layer's CRS and dimensions. A falsy result gives the user the sketch back. */
  done(geometry: Geometry, pointer: Pointer | null): Promise<unknown>;
}

export function onMap(sketch: Sketch, kind: PathOptions['kind']): Geometry | null {
  if (sketch.points.length < 2) return null;
  const ring = kind === 'polygon' && isComplete(sketch, kind);
  const path = mapPath(sketch);
  return segmentize(fromParts([{ kind: ring ? 'polygon' : 'line', paths: [ring ? closePath(path) : path] }], 'XY'));
}

/** What a path gesture shows: its sketch as it would be after a click where the pointer is. */
export class PathView {
  readonly #editor: Editor;
  readonly #options: PathOptions;
  readonly #state: ReadonlySignal<PathSketch>;
  /** Stays on the map while its form is open. */
  readonly finished = signal<Geometry | null>(null);

  readonly nextPoint = computed((): NextPoint | null => {
    const { picks, technique } = this.#state.value;
    if (picks.length < (technique.segmentSteps ?? 0) || this.finished.value) return null;
    const sketch = technique.fromFirst ? { points: picks.toReversed() } : roughly(this.#state.value);
    return {
      layer: this.#layer(),
      previous: sketch.points,
      sketch: sketch.points.length > 0 ? mapPath(sketch) : undefined,
    };
  });

  /** What the next click would pick. */
  readonly #hovered = computed(() => {
    const { placing, input, cad } = this.#editor;
    if (this.nextPoint.value) return cad.construction.value || cad.alignment.value ? null : placing.target.value;
    return input.latest.value && !this.finished.value ? pickSegment(this.#editor, input.latest.value.position) : null;
  });

  readonly #next = computed(() =>
    this.#hovered.value ? withPick(this.#editor, this.#state.value, this.#hovered.value) : this.#state.value,
  );
  readonly #shown = computed(() => roughly(isRefusal(this.#next.value) ? this.#state.value : this.#next.value));
  readonly #band = computed(() => onMap(this.#shown.value, this.#options.kind));

  constructor(editor: Editor, options: PathOptions, state: ReadonlySignal<PathSketch>) {
    this.#editor = editor;
    this.#options = options;
    this.#state = state;
  }

  hint(streaming: boolean): string {
    const { legs, picks, technique } = this.#state.value;
    if (isRefusal(this.#next.value)) return this.#next.value.reason;
    if (legs.length === 0 && !technique.whole)
      return `${this.#options.prompt} T traces, G draws arcs, X and Y take typed values.`;
    const step = technique.streamPixels ? `to ${streaming ? 'pause' : 'go on'}` : technique.steps[picks.length];
    if (technique.whole) return `Click ${step}.${picks.length > 0 ? ' Backspace steps back, Esc cancels.' : ''}`;
    return `Click ${step}. Right-click or Enter finishes, Backspace steps back, Esc cancels.`;
  }

  sketch(): Geometry | null {
    const [first] = this.#state.value.picks.concat(this.#state.value.sketch.points[0] ?? []);
    return first ? (this.#band.value ?? point(first.map)) : null;
  }

  dimensions(span: Sizes['span']): string[] {
    const next = this.#next.value;
    if (isRefusal(next) || next.legs.length === 0) return [];
    const corners = next.sketch.points.map(({ map }) => map);
    return next.technique.dimensions ? [next.technique.dimensions(corners, span)] : [];
  }

  overlays(): Overlay[] {
    const { legs, sketch, picks, technique } = this.#state.value;
    const { kind, preview, interpolates } = this.#options;
    const shown = this.#shown.value;
    const tangents = [...picks, this.#hovered.value].slice(0, technique.segmentSteps ?? 0);
    const clicked = legs.some(({ offset }) => offset) ? sketch.points : legs.flatMap(({ points }) => points.slice(-1));
    return [
      ...(preview && isComplete(shown, kind)
        ? preview(sketchGeometry(this.#editor, this.#layer(), shown, kind, interpolates))
        : []),
      ...tangents.flatMap((each) => segmentOverlay(each?.segment)),
      ...shapeOverlay('rubberBand', this.finished.value ?? this.#band.value),
      ...markerOverlay(
        'sketchVertex',
        [...(technique.streamPixels ? [] : clicked), ...picks].map(({ map }) => map),
      ),
    ];
  }

  #layer(): Layer {
    return this.#editor.project.activeLayer.value as Layer;
  }
}
