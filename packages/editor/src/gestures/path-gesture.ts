import { closePath, distance, fromParts, type Geometry, point, segmentize } from '@metes/geometry';
import { isRefusal, type Layer } from '@metes/model';
import { computed, signal } from '@preact/signals-core';
import { segmentOverlay } from '../display/guides.ts';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import { markerOverlay, type Overlay, shapeOverlay } from '../overlay.ts';
import type { Aim, Placed } from '../placing/placed.ts';
import { NO_SEGMENT } from '../placing/placing.ts';
import { mapPath, type Sketch, sketchGeometry } from '../placing/sketch.ts';
import { pickSegment } from '../placing/snap.ts';
import type { ToolOption } from '../settings/tool-option.ts';
import type { Drag, Tool } from '../tool.ts';
import { isComplete, NO_SKETCH, type PathSketch, roughly, withoutPick, withPick } from './path-sketch.ts';

export interface PathOptions {
  readonly kind: 'line' | 'polygon';
  /** The hint before the first click. */
  readonly prompt: string;
  /** Gets the path as `done` would if the user clicked and finished now. */
  preview?(geometry: Geometry): readonly Overlay[];
  /** Gets the path in the active layer's CRS and dimensions. A falsy result gives the user the sketch back. */
  done(geometry: Geometry, pointer: Pointer | null): Promise<unknown>;
}

function onMap(sketch: Sketch, kind: PathOptions['kind']): Geometry | null {
  if (sketch.points.length < 2) return null;
  const ring = kind === 'polygon' && isComplete(sketch, kind);
  const path = mapPath(sketch);
  return segmentize(fromParts([{ kind: ring ? 'polygon' : 'line', paths: [ring ? closePath(path) : path] }], 'XY'));
}

/** Sketches a line or a ring with the editor's technique: straight, traced, curved, streamed or as a shape. */
export class PathGesture implements Tool {
  readonly draws = true;
  readonly #editor: Editor;
  readonly #options: PathOptions;
  readonly #stored = signal(NO_SKETCH);
  /** Stays on the map while its form is open. */
  readonly #finished = signal<Geometry | null>(null);
  readonly #streaming = signal(false);

  readonly #state = computed((): PathSketch => {
    const [state, technique] = [this.#stored.value, this.#editor.drawing.technique.value];
    return state.technique === technique ? state : { ...(technique.whole ? NO_SKETCH : state), picks: [], technique };
  });

  readonly #aim = computed((): Aim | null => {
    const { picks, technique } = this.#state.value;
    if (picks.length < (technique.segmentSteps ?? 0) || this.#finished.value) return null;
    const sketch = roughly(this.#state.value);
    return {
      layer: this.#layer(),
      previous: sketch.points,
      sketch: sketch.points.length > 0 ? mapPath(sketch) : undefined,
    };
  });

  /** What the next click would pick. */
  readonly #hovered = computed(() => {
    const { placing, input, cad } = this.#editor;
    if (this.#aim.value) return cad.construction.value || cad.alignment.value ? null : placing.target.value;
    return input.latest.value && !this.#finished.value ? pickSegment(this.#editor, input.latest.value.position) : null;
  });

  readonly #next = computed(() =>
    this.#hovered.value ? withPick(this.#editor, this.#state.value, this.#hovered.value) : this.#state.value,
  );
  readonly #shown = computed(() => roughly(isRefusal(this.#next.value) ? this.#state.value : this.#next.value));
  readonly #band = computed(() => onMap(this.#shown.value, this.#options.kind));

  constructor(editor: Editor, options: PathOptions) {
    this.#editor = editor;
    this.#options = options;
  }

  hint(): string {
    const { legs, picks, technique } = this.#state.value;
    if (isRefusal(this.#next.value)) return this.#next.value.reason;
    if (legs.length === 0 && !technique.whole) return this.#options.prompt;
    const step = technique.streamPixels
      ? `to ${this.#streaming.value ? 'pause' : 'go on'}`
      : technique.steps[picks.length];
    if (technique.whole) return `Click ${step}.${picks.length > 0 ? ' Backspace steps back, Esc cancels.' : ''}`;
    return `Click ${step}. Right-click or Enter finishes, Backspace steps back, Esc cancels.`;
  }

  aim(): Aim | null {
    return this.#aim.value;
  }

  options(): readonly ToolOption[] {
    return this.#state.value.technique.options ?? [];
  }

  sketch(): Geometry | null {
    const [first] = this.#state.value.picks.concat(this.#state.value.sketch.points[0] ?? []);
    return first ? (this.#band.value ?? point(first.map)) : null;
  }

  overlays(): Overlay[] {
    const { legs, sketch, picks, technique } = this.#state.value;
    const { kind, preview } = this.#options;
    const shown = this.#shown.value;
    const tangents = [...picks, this.#hovered.value].slice(0, technique.segmentSteps ?? 0);
    const clicked = legs.some(({ offset }) => offset) ? sketch.points : legs.flatMap(({ points }) => points.slice(-1));
    return [
      ...(preview && isComplete(shown, kind) ? preview(sketchGeometry(this.#editor, this.#layer(), shown, kind)) : []),
      ...tangents.flatMap((each) => segmentOverlay(each?.segment)),
      ...shapeOverlay('rubberBand', this.#finished.value ?? this.#band.value),
      ...markerOverlay(
        'sketchVertex',
        [...(technique.streamPixels ? [] : clicked), ...picks].map(({ map }) => map),
      ),
    ];
  }

  click(pointer: Pointer): void {
    const { legs, technique } = this.#state.value;
    if (pointer.clicks > 1) {
      if (!technique.whole && isComplete(this.#state.value.sketch, this.#options.kind)) this.finish(pointer);
      return;
    }
    this.#pick(pointer);
    if (technique.streamPixels) this.#streaming.value = legs.length === 0 || !this.#streaming.value;
  }

  move(pointer: Pointer): void {
    if (this.#streaming.value) this.#stream(pointer);
  }

  grab(from: Pointer): Drag | null {
    if (!this.#state.value.technique.streamPixels) return null;
    const before = this.#stored.value;
    const move = (to: Pointer): void => {
      if (this.#stored.value === before) this.#stream(from);
      this.#stream(to);
    };
    return { move, drop: move, abandon: () => this.#set(before) };
  }

  finish(pointer: Pointer | null): boolean {
    const { legs, sketch, picks, technique } = this.#state.value;
    const { kind } = this.#options;
    if (legs.length + picks.length === 0) return false;
    const at = pointer ?? this.#editor.input.latest.value;
    if (technique.whole && at && picks.length === technique.steps.length - 1) this.#pick(at);
    else if (technique.whole) this.#warn(`Click ${technique.steps[picks.length]} first.`);
    else if (isComplete(sketch, kind)) this.#hand(sketch, pointer);
    else this.#warn(`A ${kind} needs at least ${kind === 'line' ? 'two' : 'three'} points. Add more, or press Esc.`);
    return true;
  }

  stepBack(): boolean {
    return this.#change(withoutPick(this.#state.value));
  }

  cancel(): boolean {
    return this.#change(NO_SKETCH);
  }

  #layer(): Layer {
    return this.#editor.project.activeLayer.value as Layer;
  }

  #set(state: PathSketch): void {
    this.#stored.value = state;
  }

  #change(state: PathSketch): boolean {
    const { legs, picks } = this.#state.value;
    this.#streaming.value = false;
    this.#set(state);
    return legs.length + picks.length > 0;
  }

  #warn(message: string): void {
    this.#editor.host.notify(message, 'warning');
  }

  #pick(pointer: Pointer): void {
    const [state, aim] = [this.#state.value, this.#aim.value];
    if (this.#finished.value) return;
    const placed: Placed | null = aim
      ? this.#editor.placing.take(pointer, aim)
      : pickSegment(this.#editor, pointer.position);
    if (!placed && !aim) this.#warn(NO_SEGMENT);
    const next = placed && withPick(this.#editor, state, placed);
    if (isRefusal(next)) {
      this.#warn(next.reason);
      // No other third segment is likely to help once the first ones are wrong.
      if (!aim) this.#set(NO_SKETCH);
    } else if (next?.technique.whole && next.legs.length > 0) this.#hand(next.sketch, pointer);
    else if (next) this.#set(next);
  }

  #stream(pointer: Pointer): void {
    const { project, settings, placing } = this.#editor;
    const [state, aim] = [this.#state.value, this.#aim.value];
    const [last, spacing] = [state.sketch.points.at(-1), state.technique.streamPixels];
    if (!aim || !spacing || (last && distance(last.map, pointer.position) < project.pixels(settings.option(spacing))))
      return;
    const placed = placing.place(pointer, aim);
    const next = isRefusal(placed) ? placed : withPick(this.#editor, state, placed);
    if (!isRefusal(next)) this.#set(next);
  }

  #hand(sketch: Sketch, pointer: Pointer | null): void {
    const { kind, done } = this.#options;
    const before = this.#state.value;
    const geometry = sketchGeometry(this.#editor, this.#layer(), sketch, kind);
    this.#change(NO_SKETCH);
    this.#finished.value = onMap(sketch, kind);
    this.#editor.tasks.run(async () => {
      let taken: unknown;
      try {
        taken = await done(geometry, pointer);
      } finally {
        this.#finished.value = null;
        if (!taken) this.#set(before);
      }
    });
  }
}
