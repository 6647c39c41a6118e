import type { Checked, FeatureRef, Field, Value } from '@metes/model';
import { isAsShown, isDraftId, readTyped, renamedField } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { isRefusal, refuse } from '@metes/refusals';
import type { ReadonlySignal } from '@preact/signals-core';
import { computed, signal } from '@preact/signals-core';
import type { Stores } from '../editor.ts';
import type { Work } from './unfinished.ts';

/** One field of one feature. */
export interface ValueRef extends FeatureRef {
  readonly field: string;
}

export interface TypedValue extends ValueRef {
  readonly text: string;
  /** The value that was there when the typing began. */
  readonly seen: Value;
  /** Of the layer, and how many renames of fields it had had. */
  readonly identity?: string;
  readonly renames: number;
}

type OwnStores = Stores<'edits' | 'features' | 'host' | 'project' | 'selection'>;

/**
 * What is being typed straight into features, in a cell or in the inspector. It is held here and not in the input, so
 * a text that is no value yet outlives a row that scrolls away, another selection and a reload.
 */
export class Typing {
  readonly #stored = signal<readonly TypedValue[]>([]);
  /** Plain JSON, for the host to keep. It follows a field's rename, and does not pass to a layer's namesake. */
  readonly all: ReadonlySignal<readonly TypedValue[]> = computed(() =>
    this.#stored.value.flatMap((typed) => {
      const layer = this.#stores().project.layer(typed.layer);
      if (!layer || layer.identity !== typed.identity) return [];
      const since = layer.renames?.slice(typed.renames) ?? [];
      const field = renamedField(typed.field, since);
      return since.length > 0 && field ? { ...typed, field, renames: typed.renames + since.length } : typed;
    }),
  );
  /** A new object each time that the user is to be shown one of them. */
  readonly focus = signal<ValueRef | null>(null);
  readonly #stores: () => OwnStores;

  constructor(stores: () => OwnStores) {
    this.#stores = stores;
  }

  /** Takes back what the host has kept. */
  restore(typed: readonly TypedValue[]): void {
    this.#stored.value = typed;
  }

  get(place: ValueRef): TypedValue | undefined {
    const { fold } = this.#stores().features.session();
    return this.all.value.find(
      (each) =>
        each.field === place.field &&
        each.layer === place.layer &&
        String(fold.current(each).id) === String(fold.current(place).id),
    );
  }

  /** `shown` is the value that the user sees there. */
  type({ layer, id, field }: ValueRef, text: string, shown: Value): void {
    const before = this.get({ layer, id, field });
    const { identity, renames = [] } = this.#stores().project.layer(layer) ?? {};
    const typed = { layer, id, field, text, seen: before ? before.seen : shown, identity, renames: renames.length };
    this.#stored.value = [...this.all.peek().filter((each) => each !== before), typed];
  }

  drop(place: ValueRef): void {
    const typed = this.get(place);
    this.#stored.value = this.all.peek().filter((each) => each !== typed);
  }

  /** Null if it is good or empty, or if nothing is typed there. */
  fault(place: ValueRef): Refusal | null {
    const typed = this.get(place);
    const read = typed && !this.#isUntouched(typed) && this.#read(typed);
    return isRefusal(read) ? read : null;
  }

  /** Makes it an edit. What cannot be one stays as it was typed. */
  async take(place: ValueRef): Promise<Refusal | null> {
    const { edits, features, host } = this.#stores();
    const typed = this.get(place);
    if (!typed) return null;
    if (!this.#isUntouched(typed)) {
      const { layer, id, field, seen } = typed;
      const read = this.#read(typed);
      if (isRefusal(read)) return read;
      if (!features.get(typed)) await host.ensureFeatures(layer, [id]);
      const change = { op: 'update', layer, id, properties: { [field]: read.value }, seen: { [field]: seen } } as const;
      const edit = await edits.attempt(() => ({ label: `Change ${field}`, changes: [change] }));
      if (isRefusal(edit)) return edit;
    }
    this.#stored.value = this.all.peek().filter((each) => each !== typed);
    return null;
  }

  /** Those in a feature that the session deletes wait for an Undo, and stop no save. */
  works(): Work[] {
    const { fold } = this.#stores().features.session();
    const isGone = (typed: TypedValue): boolean => {
      const feature = fold.current(typed);
      return fold.draftOf(feature)?.deleted ?? isDraftId(feature.id);
    };
    return this.all.value
      .filter((typed) => !this.#isUntouched(typed) && !isGone(typed))
      .map((typed) => ({
        layer: typed.layer,
        label: `"${typed.text.slice(0, 30)}" in ${typed.field}`,
        take: () => this.take(typed),
        drop: () => this.drop(typed),
        show: () => this.show(typed),
      }));
  }

  async show(place: ValueRef): Promise<void> {
    const { host, project, selection, features } = this.#stores();
    const { layer, id } = features.session().fold.current(place);
    await host.ensureFeatures(layer, [id]);
    project.activeLayerId.value = layer;
    project.setEditing([layer], true);
    selection.select(layer, [id]);
    this.focus.value = { layer, id, field: place.field };
  }

  #field({ layer, field }: ValueRef): Field | undefined {
    return this.#stores()
      .project.layer(layer)
      ?.fields.find(({ name }) => name === field);
  }

  #isUntouched(typed: TypedValue): boolean {
    const field = this.#field(typed);
    return field !== undefined && isAsShown(field, typed.seen, typed.text);
  }

  #read(typed: TypedValue): Checked | Refusal {
    const field = this.#field(typed);
    return field ? readTyped(field, typed.text, typed.seen) : refuse('unfinished.field', { field: typed.field });
  }
}
