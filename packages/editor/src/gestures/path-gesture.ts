import { distance, type Geometry } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { counted } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import { computed, signal } from '@preact/signals-core';
import type { Sizes } from '../display/ground.ts';
import type { Editor } from '../editor.ts';
import type { Pointer } from '../input/events.ts';
import type { Overlay } from '../overlay.ts';
import type { NextPoint, Placed } from '../placing/placed.ts';
import { NO_SEGMENT } from '../placing/placing.ts';
import { type Sketch, sketchGeometry } from '../placing/sketch.ts';
import { pickSegment } from '../placing/snap.ts';
import type { ToolOption } from '../settings/tool-option.ts';
import type { Drag, Tool } from '../tool.ts';
import type { KeptSketch } from './path-sketch.ts';
import {
  isComplete,
  keptSketch,
  NO_SKETCH,
  type PathSketch,
  resumedSketch,
  withoutPick,
  withPick,
} from './path-sketch.ts';
import { onMap, type PathOptions, PathView } from './path-view.ts';

/** Sketches a line or a ring with the editor's technique: straight, traced, curved, streamed or as a shape. */
export class PathGesture implements Tool {
  readonly draws = true;
  readonly #editor: Editor;
  readonly #options: PathOptions;
  readonly #view: PathView;
  readonly #crs: string;
  readonly #stored = signal(NO_SKETCH);
  readonly #streaming = signal(false);

  readonly #state = computed((): PathSketch => {
    const state = this.#stored.value;
    const technique = this.#editor.drawing.technique.value;
    return state.technique === technique ? state : { ...(technique.whole ? NO_SKETCH : state), picks: [], technique };
  });

  constructor(editor: Editor, options: PathOptions) {
    this.#editor = editor;
    this.#options = options;
    this.#crs = editor.project.mapCrs.value;
    this.#view = new PathView(editor, options, this.#state);
  }

  hint(): string {
    return this.#view.hint(this.#streaming.value);
  }

  sketch(): Geometry | null {
    return this.#view.sketch();
  }

  dimensions(span: Sizes['span']): string[] {
    return this.#view.dimensions(span);
  }

  overlays(): Overlay[] {
    return this.#view.overlays();
  }

  nextPoint(): NextPoint | null {
    return this.#view.nextPoint.value;
  }

  options(): readonly ToolOption[] {
    return this.#state.value.technique.options ?? [];
  }

  unfinished(): { label: string; slight: boolean; state: KeptSketch } | null {
    const stored = this.#stored.value;
    const count = stored.sketch.points.length;
    if (count === 0) return null;
    return { label: `Sketch of ${counted(count, 'point')}`, slight: count < 2, state: keptSketch(stored, this.#crs) };
  }

  resume(state: unknown): void {
    const resumed = resumedSketch(this.#editor, state as KeptSketch);
    if (isRefusal(resumed)) this.#warn(resumed.reason);
    else this.#set(resumed);
  }

  /** Places the arc or the shape that waits for its last click, as the preview shows it. */
  takeOptions(): void {
    const { picks, technique } = this.#state.value;
    if (picks.length > 0 && picks.length === technique.steps.length - 1) this.#pick(this.#editor.placing.pointer.value);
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
    if (this.#state.value.technique.lastChooses && this.#state.value.picks.length > 0) {
      this.takeOptions();
      // Still waiting means refused, and the user has been told why.
      if (this.#state.value.picks.length > 0) return true;
    }
    const { legs, sketch, picks, technique } = this.#state.value;
    const { kind } = this.#options;
    if (legs.length + picks.length === 0) return false;
    const at = pointer ?? this.#editor.input.latest.value;
    if (technique.whole && at && picks.length === technique.steps.length - 1) this.#pick(at);
    else if (technique.whole) this.#warn(`Click ${technique.steps[picks.length]} first.`);
    else if (isComplete(sketch, kind)) this.#hand(sketch, pointer);
    else if (sketch.points.length === 1 && this.#options.takesPoint?.(sketch.points[0], pointer, true))
      this.#set(NO_SKETCH);
    else this.#warn(`A ${kind} needs at least ${kind === 'line' ? 'two' : 'three'} points. Add more, or press Esc.`);
    return true;
  }

  stepBack(): boolean {
    return this.#change(withoutPick(this.#state.value));
  }

  cancel(): boolean {
    return this.#change(NO_SKETCH);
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
    const state = this.#state.value;
    const nextPoint = this.#view.nextPoint.value;
    if (this.#view.finished.value) return;
    const placed: Placed | null = nextPoint
      ? this.#editor.placing.take(pointer, nextPoint)
      : pickSegment(this.#editor, pointer.position);
    if (!placed && !nextPoint) this.#warn(NO_SEGMENT);
    const isFirst = state.legs.length === 0 && !state.technique.whole;
    if (placed && isFirst && this.#options.takesPoint?.(placed, pointer, false)) return;
    const next = placed && withPick(this.#editor, state, placed);
    if (isRefusal(next)) {
      this.#warn(next.reason);
      // No other third segment is likely to help once the first ones are wrong.
      if (!nextPoint) this.#set(NO_SKETCH);
    } else if (next?.technique.whole && next.legs.length > 0) this.#hand(next.sketch, pointer);
    else if (next) this.#set(next);
  }

  #stream(pointer: Pointer): void {
    const { project, settings, placing } = this.#editor;
    const state = this.#state.value;
    const nextPoint = this.#view.nextPoint.value;
    const last = state.sketch.points.at(-1);
    const spacing = state.technique.streamPixels;
    if (
      !nextPoint ||
      !spacing ||
      (last && distance(last.map, pointer.position) < project.pixels(settings.option(spacing)))
    )
      return;
    const placed = placing.place(pointer, nextPoint);
    const next = isRefusal(placed) ? placed : withPick(this.#editor, state, placed);
    if (!isRefusal(next)) this.#set(next);
  }

  #hand(sketch: Sketch, pointer: Pointer | null): void {
    const { kind, done, interpolates } = this.#options;
    const before = this.#state.value;
    const geometry = sketchGeometry(
      this.#editor,
      this.#editor.project.activeLayer.value as Layer,
      sketch,
      kind,
      interpolates,
    );
    this.#change(NO_SKETCH);
    this.#view.finished.value = onMap(sketch, kind);
    this.#editor.tasks.run(async () => {
      let taken: unknown;
      try {
        taken = await done(geometry, pointer);
      } finally {
        this.#view.finished.value = null;
        if (!taken) this.#set(before);
      }
    });
  }
}
