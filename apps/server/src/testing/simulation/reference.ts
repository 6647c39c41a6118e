import type { Change } from '@metes/model';
import { groupBy } from '@metes/model';

/*
 * What people meant, without sessions, merges or SQL. A feature has a tag that never changes, and slots: two texts and four
 * corners. An edit sets slots, adds a feature or deletes one. A commit does its edits in order, and the last write wins.
 */

export type Slots = Readonly<Record<string, string | null>>;

/** What one edit means for one feature. */
export interface Meaning {
  readonly tag: string;
  readonly op: Change['op'];
  readonly sets: Slots;
  /** The feature as its author saw it. */
  readonly saw: Slots;
  /** The saved feature that lay under the unsaved edits which its author saw. */
  readonly under?: Slots;
}

export interface MeantEdit {
  readonly author: string;
  readonly meanings: readonly Meaning[];
  /** Its author has brought it back from among those set aside, with the whole shape that it had. */
  isRestored?: boolean;
}

interface Row {
  readonly exists: boolean;
  readonly slots: Slots;
  /** By slot, and under `exists` for the deletion. */
  readonly writers: Readonly<Record<string, readonly string[]>>;
}

type Table = ReadonlyMap<string, Row>;

/** Someone has lost a value in a commit, and has to have a notice of it. Any one of `writers` will do. */
export interface Loss {
  readonly commit: number;
  readonly tag: string;
  readonly slot: string;
  readonly writers: readonly string[];
}

export function isCorner(slot: string): boolean {
  return slot.startsWith('corner');
}

export class Reference {
  /** As each commit left it, from none on. */
  readonly #tables: Table[] = [new Map()];
  readonly losses: Loss[] = [];

  /** The features that exist after a commit, by tag. */
  at(commit: number): Map<string, Slots> {
    return new Map([...this.#tables[commit]].flatMap(([tag, { exists, slots }]) => (exists ? [[tag, slots]] : [])));
  }

  /** `stored` is asked only about the corners of a restored edit, which may bring along what it was made on. */
  save(saver: string, edits: readonly MeantEdit[], stored: ReadonlyMap<string, Slots>): void {
    const table = this.#begin();
    const steps = edits.flatMap((edit) => edit.meanings.map((meaning) => ({ ...meaning, edit })));
    for (const [tag, own] of groupBy(steps, (step) => step.tag)) {
      const sets: Record<string, string | null> = Object.assign({}, ...own.map((step) => step.sets));
      const writers = Object.fromEntries(
        own.flatMap(({ sets, edit }) => Object.keys(sets).map((slot) => [slot, [edit.author]])),
      );
      const authors = own.map(({ edit }) => edit.author);
      const hasRestored = own.some(({ edit, sets }) => edit.isRestored && Object.keys(sets).some(isCorner));
      for (const [slot, value] of hasRestored ? Object.entries(stored.get(tag) ?? {}) : []) {
        if (
          isCorner(slot) &&
          own.some(({ saw }) => saw[slot] === value) &&
          value !== (sets[slot] ?? table.get(tag)?.slots[slot])
        ) {
          sets[slot] = value;
          writers[slot] = authors;
        }
      }
      const last = own[own.length - 1];
      const hasSeen = (slot: string, value: string | null): boolean => own.some(({ saw }) => saw[slot] === value);
      // A restored deletion stands in for the moves that it was made on, and those were made on the saved corners.
      const wasUnder = (slot: string, value: string | null): boolean =>
        isCorner(slot) && Boolean(last.edit.isRestored) && last.under?.[slot] === value;
      const hasKnown = (slot: string, value: string | null): boolean => hasSeen(slot, value) || wasUnder(slot, value);
      if (last.op === 'delete') this.#delete(table, tag, [last.edit.author], authors, hasKnown);
      else this.#write(table, tag, sets, writers, [saver, ...authors], authors, hasSeen);
    }
  }

  /** Gives back what `commit` changed, and nothing else. */
  revert(user: string, commit: number): void {
    const table = this.#begin();
    for (const [tag, after] of this.#tables[commit]) {
      const before = this.#tables[commit - 1].get(tag);
      if (before === after) continue;
      if (!before?.exists) {
        this.#delete(table, tag, [user], [user]);
        continue;
      }
      const since = after.exists
        ? after
        : this.#tables
            .slice(commit)
            .find((later) => later.get(tag)?.exists)
            ?.get(tag);
      this.#put(
        table,
        user,
        tag,
        Object.entries(before.slots).filter(([slot, value]) => since?.slots[slot] !== value),
      );
    }
  }

  restore(user: string, tag: string, version: number): void {
    this.#put(this.#begin(), user, tag, Object.entries(this.#tables[version].get(tag)?.slots ?? {}));
  }

  restoreValue(user: string, tag: string, slot: string, value: string | null): void {
    this.#put(this.#begin(), user, tag, [[slot, value]]);
  }

  #begin(): Map<string, Row> {
    const table = new Map(this.#tables.at(-1));
    this.#tables.push(table);
    return table;
  }

  #put(table: Map<string, Row>, user: string, tag: string, slots: readonly [string, string | null][]): void {
    this.#write(
      table,
      tag,
      Object.fromEntries(slots),
      Object.fromEntries(slots.map(([slot]) => [slot, [user]])),
      [user],
      [user],
    );
  }

  #lose(tag: string, slot: string, { writers }: Row, winners: readonly string[]): void {
    if (writers[slot].some((writer) => winners.includes(writer))) return;
    this.losses.push({ commit: this.#tables.length - 1, tag, slot, writers: writers[slot] });
  }

  /** Writing to a deleted feature brings it back, and all of it is then the work of `bringers`. */
  #write(
    table: Map<string, Row>,
    tag: string,
    sets: Slots,
    writers: Row['writers'],
    bringers: readonly string[],
    winners: readonly string[],
    hasSeen: (slot: string, value: string | null) => boolean = () => false,
  ): void {
    const old = table.get(tag);
    const changed = Object.keys(sets).filter((slot) => old?.slots[slot] !== sets[slot]);
    if (old?.exists && changed.length === 0) return;
    if (old && !old.exists) this.#lose(tag, 'exists', old, winners);
    for (const slot of old?.exists ? changed : [])
      if (old && !hasSeen(slot, old.slots[slot])) this.#lose(tag, slot, old, winners);
    const slots = { ...old?.slots, ...sets };
    const writerOf = (slot: string): readonly string[] => {
      if (old?.exists) return changed.includes(slot) ? writers[slot] : old.writers[slot];
      return old ? bringers : writers[slot];
    };
    table.set(tag, {
      exists: true,
      slots,
      writers: Object.fromEntries(Object.keys(slots).map((slot) => [slot, writerOf(slot)])),
    });
  }

  #delete(
    table: Map<string, Row>,
    tag: string,
    deleters: readonly string[],
    winners: readonly string[],
    hasSeen: (slot: string, value: string | null) => boolean = () => false,
  ): void {
    const old = table.get(tag);
    if (!old?.exists) return;
    for (const [slot, value] of Object.entries(old.slots))
      if (!hasSeen(slot, value)) this.#lose(tag, slot, old, winners);
    table.set(tag, { ...old, exists: false, writers: { exists: deleters } });
  }
}
