import type { ValueRef } from '@metes/editor';
import type { FeatureId, Field, Layer } from '@metes/model';
import { refuse } from '@metes/refusals';
import type { ReadonlySignal } from '@preact/signals';
import { computed, signal } from '@preact/signals';
import type { Workspace } from '../../workspace/workspace.ts';
import type { Row } from './table-rows.ts';
import { TableRows } from './table-rows.ts';
import type { Shown } from './table-view.ts';
import { columnsOf, shownRows } from './table-view.ts';

export const MOST_IN_RANGE = 100_000;

/** A cell. It holds on to its row by the key, as sorting or a teammate's commit may move that to another line. */
export interface Place {
  readonly line: number;
  readonly column: number;
  /** Missing until the row has arrived. */
  readonly id?: FeatureId;
}

/** Both ends are inside. */
export interface CellRange {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

const clamp = (value: number, count: number): number => Math.max(0, Math.min(count - 1, value));

/** The rows and columns of one table, with its cell cursor and range. Reads are reactive. */
export class Sheet {
  readonly layer: Layer;
  readonly columns: readonly Field[];
  readonly stored: TableRows;
  readonly shown: ReadonlySignal<Shown>;
  /** The cell that has an input in it. */
  readonly editing = signal<ValueRef | null>(null);
  readonly #workspace: Workspace;
  readonly #cursor = signal<Place | null>(null);
  /** Where a range begins: the cell that was last chosen without Shift. */
  readonly #anchor = signal<Place | null>(null);

  constructor(workspace: Workspace, layer: Layer) {
    this.#workspace = workspace;
    this.layer = layer;
    this.columns = columnsOf(layer);
    this.stored = new TableRows({ project: workspace.id, layer: layer.id });
    this.shown = computed(() => shownRows(workspace, layer));
  }

  get count(): number {
    return this.shown.value.added.length + (this.stored.count.value ?? 0);
  }

  /** With its unsaved changes. New features stand above the stored ones. */
  rowAt(line: number): Row | undefined {
    const { added } = this.shown.value;
    const row = added[line] ?? this.stored.at(line - added.length);
    return row && this.#asEdited(row);
  }

  /** Null if there is none, or if its row has left the table or lies somewhere that was not fetched. */
  get cursor(): Place | null {
    return this.#located(this.#cursor.value);
  }

  get range(): CellRange | null {
    const to = this.cursor;
    const from = this.#located(this.#anchor.value) ?? to;
    if (!to || !from) return null;
    const [top, bottom] = [from.line, to.line].sort((a, b) => a - b);
    const [left, right] = [from.column, to.column].sort((a, b) => a - b);
    return { top, bottom, left, right };
  }

  /** Where the arrows go on from, also when the cursor's row is gone. */
  get origin(): Place | null {
    return this.cursor ?? this.#cursor.value;
  }

  /** With `extend` the range reaches from the anchor to here. */
  moveTo(line: number, column: number, extend = false): void {
    const at = clamp(line, this.count);
    this.#cursor.value = { line: at, column: clamp(column, this.columns.length), id: this.rowAt(at)?.id };
    this.#anchor.value = (extend && this.#anchor.peek()) || this.#cursor.peek();
  }

  choose({ top, bottom, left, right }: CellRange): void {
    this.moveTo(bottom, right);
    this.moveTo(top, left, true);
  }

  /** Gives the places whose rows have arrived their keys. */
  pin(): void {
    for (const place of [this.#cursor, this.#anchor]) {
      const located = this.#located(place.peek());
      const id = located && this.rowAt(located.line)?.id;
      if (located && id != null && (place.peek()?.id !== id || place.peek()?.line !== located.line))
        place.value = { ...located, id };
    }
  }

  /** In another order, the rows between the ends of the range are others. Only its first cell stays. */
  reorder(): void {
    const anchor = this.#anchor.peek();
    this.#anchor.value = anchor?.id === undefined ? null : { ...anchor, line: -1 };
    this.#cursor.value = this.#anchor.peek();
  }

  /** Looks for the anchor's row on the server if it is not among the fetched ones. */
  async findAnchor(): Promise<void> {
    const anchor = this.#anchor.peek();
    if (anchor?.id === undefined || this.#located(anchor)) return;
    const at = await this.stored.find(anchor.id, MOST_IN_RANGE);
    if (this.#anchor.peek() === anchor)
      this.#anchor.value = at < 0 ? null : { ...anchor, line: at + this.shown.peek().added.length };
  }

  /** Those that are not held are fetched. */
  async rows({ top, bottom }: Pick<CellRange, 'top' | 'bottom'>): Promise<Row[]> {
    if (bottom - top >= MOST_IN_RANGE)
      throw new Error(refuse('cells.too_many', { most: MOST_IN_RANGE.toLocaleString('en') }).reason);
    const held = Array.from({ length: bottom - top + 1 }, (_, at) => this.rowAt(top + at) ?? []).flat();
    if (held.length > bottom - top) return held;
    const { added } = this.shown.peek();
    const stored = await this.stored.range(top - added.length, bottom - added.length);
    return [...added.slice(top, bottom + 1), ...stored.map((row) => this.#asEdited(row))];
  }

  #asEdited(row: Row): Row {
    const { features } = this.#workspace.editor;
    const isEdited = features.session().fold.draftOf({ layer: this.layer.id, id: row.id });
    return (isEdited && features.of(this.layer.id).get(row.id)) || row;
  }

  #located(place: Place | null): Place | null {
    if (!place) return null;
    const there = this.rowAt(place.line);
    const isInside = place.line >= 0 && place.line < this.count;
    if (place.id === undefined || there?.id === place.id) return isInside ? place : null;
    const { id } = this.#workspace.editor.features.session().fold.current({ layer: this.layer.id, id: place.id });
    const { added } = this.shown.value;
    const stored = this.stored.indexOf(id);
    const line = stored < 0 ? added.findIndex((row) => row.id === id) : stored + added.length;
    if (line >= 0) return { ...place, line, id };
    return isInside && !there ? place : null;
  }
}
