import type { Geometry } from '@metes/geometry';
import type { Sizes } from './display/ground.ts';
import type { Amount } from './gestures/amount.ts';
import type { Pointer } from './input/events.ts';
import type { Overlay } from './overlay.ts';
import type { NextPoint } from './placing/placed.ts';
import type { ToolOption } from './settings/tool-option.ts';

/** None of these is called for a press that turns out to be a click. */
export interface Drag {
  move(pointer: Pointer): void;
  drop(pointer: Pointer): void;
  abandon(): void;
}

/**
 * A map tool while it is active. It keeps its state in signals, so that what it shows follows by itself.
 * The methods that return a boolean say whether there was anything for them to do.
 */
export interface Tool {
  /** The next step and its keys. */
  hint(): string;
  /** A CSS cursor; a crosshair by default. */
  cursor?(): string;
  overlays?(): readonly Overlay[];
  /** Overlays that outlast many moves of the pointer. They are drawn again only when the list is another. */
  backdrop?(): readonly Overlay[];
  options?(): readonly ToolOption[];
  /** The number that is being set, to show beside the options. */
  amount?(): Amount | null;
  /** What Enter would do, where the tool waits to be told so. */
  summary?(): string | null;
  /** The unfinished work that teammates see: linear, in the map CRS. */
  sketch?(): Geometry | null;
  /** Further lines for the label at the pointer. */
  dimensions?(span: Sizes['span']): readonly string[];
  /** Set while the next click places a point, which brings up snap markers and constraints. */
  nextPoint?(): NextPoint | null;
  /** It follows the editor's drawing technique: straight, arcs, stream or a shape. */
  readonly draws?: boolean;
  /** It only selects, so Delete is for the selected features unless it follows a step back. */
  readonly selects?: boolean;
  /** What would be lost with the tool, as plain JSON for `resume`. */
  unfinished?(): { readonly label: string; readonly slight: boolean; readonly state: unknown } | null;
  resume?(state: unknown): void;
  move?(pointer: Pointer): void;
  click?(pointer: Pointer): void;
  /** The left button went down. Unless this takes the drag, the map pans. */
  grab?(pointer: Pointer): Drag | null;
  /** Enter, or a right-click at `pointer`. */
  finish?(pointer: Pointer | null): boolean;
  /** Backspace or, with `deletes`, Delete. A tool that has this keeps both keys from the selected features. */
  stepBack?(deletes?: boolean): boolean;
  /** Enter in one of its options, where that is not to finish. */
  takeOptions?(): void;
  /** Esc. With nothing to cancel, Esc leaves the tool. */
  cancel?(): boolean;
  key?(name: string): boolean;
  dispose?(): void;
}
