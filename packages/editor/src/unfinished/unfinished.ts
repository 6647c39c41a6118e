import type { FeatureId } from '@metes/model';
import { editingRefusal } from '@metes/model';
import type { Refusal } from '@metes/refusals';
import { refuse } from '@metes/refusals';
import { computed, type ReadonlySignal, signal } from '@preact/signals-core';
import type { Editor } from '../editor.ts';

const MOST_SHELVED = 10;

/** Unfinished work as plain JSON, from which its command can take it up again. */
export interface Kept {
  readonly command: string;
  readonly layer: string;
  /** That of the layer. */
  readonly identity?: string;
  /** Like "Sketch of 4 points". */
  readonly label: string;
  /** The features that have to be selected for it. */
  readonly ids?: readonly FeatureId[];
  /** The command's own. */
  readonly state: unknown;
}

/** Something that the user has begun, and that is no edit yet. */
export interface Work {
  readonly layer: string;
  readonly label: string;
  /** Makes it an edit, or else says why it cannot be one yet. */
  take(): Promise<Refusal | null>;
  drop(): void;
  /** Brings it before the user's eyes, where it may be out of sight. */
  show?(): unknown;
  /** Missing where its source keeps it by other means. */
  keep?(): Kept;
}

/** `after` says where the user's steps stood at the time. */
interface Shelved {
  readonly kept: Kept;
  readonly after: string;
}

/**
 * All that is being typed or sketched. A save takes it or stops at it, and the host keeps it through a reload.
 * What is interrupted or cancelled goes on a shelf, from which Undo brings it back until the next edit.
 */
export class Unfinished {
  readonly #editor: () => Editor;
  readonly #sources = signal<readonly (() => readonly Work[])[]>([]);
  readonly #shelf = signal<readonly Shelved[]>([]);
  #closed = false;

  readonly all: ReadonlySignal<readonly Work[]> = computed(() =>
    this.#sources.value.flatMap((source) => source()).filter(({ layer }) => this.#editor().project.layer(layer)),
  );

  constructor(editor: () => Editor) {
    this.#editor = editor;
  }

  /** `source` follows the signals that it reads. Returns a function that takes it out again. */
  track(source: () => readonly Work[]): () => void {
    this.#sources.value = [...this.#sources.peek(), source];
    return () => {
      this.#sources.value = this.#sources.peek().filter((each) => each !== source);
    };
  }

  /** In these layers, and in those that are saved with them. */
  in(layers: readonly string[]): Work[] {
    const { features, project } = this.#editor();
    const linked = features.session().linkedLayers(layers, project.layers.value);
    return this.all.value.filter(({ layer }) => linked.includes(layer));
  }

  /** Makes edits of it all. False if it stopped at something, which the user has then been shown. */
  async take(layers: readonly string[], stopped = 'Not saved.'): Promise<boolean> {
    for (const work of this.in(layers)) {
      const refusal = await work.take();
      if (!refusal) continue;
      const { host } = this.#editor();
      const holds = (): boolean =>
        this.all.value.some(({ layer, label }) => layer === work.layer && label === work.label);
      if (holds()) host.warnWhile(holds, `${stopped} ${refusal.reason}`);
      else host.notify(`${stopped} ${refusal.reason}`, 'warning');
      await work.show?.();
      return false;
    }
    return true;
  }

  /** For good, as when its layers are rolled back. */
  drop(layers: readonly string[]): void {
    for (const work of this.in(layers)) work.drop();
    this.#shelf.value = this.#shelf.peek().filter(({ kept }) => !layers.includes(kept.layer));
  }

  shelve(kept: Kept, quietly = false): void {
    if (this.#closed) return;
    const { host, tasks } = this.#editor();
    this.#shelf.value = [...this.#shelf.peek(), { kept, after: this.#steps() }].slice(-MOST_SHELVED);
    if (quietly) return;
    host.offerUndo(`${kept.label} put aside.`, {
      holds: () => this.#shelf.value.some((each) => each.kept === kept),
      run: () => tasks.run(() => this.resume(kept)),
    });
  }

  /** The latest that was put aside, whatever has been edited since. */
  lastShelved(): Kept | null {
    return this.#shelf.value.at(-1)?.kept ?? null;
  }

  /** What Undo would bring back, in place of taking back an edit. */
  nextUndo(): Kept | null {
    const last = this.#shelf.value.at(-1);
    const isFree = !this.all.value.some(({ keep }) => keep);
    const { project } = this.#editor();
    const layer = project.layer(last?.kept.layer ?? null);
    const isOpen = layer && !editingRefusal(project.access.value, layer);
    return last && isFree && isOpen && last.after === this.#steps() ? last.kept : null;
  }

  /** Takes it up where it was left. While its layer is locked or a dialog is open, it stays on the shelf. */
  async resume(kept: Kept): Promise<void> {
    const { host, project, selection, commands } = this.#editor();
    if (!this.#shelf.peek().some((each) => each.kept === kept)) this.shelve(kept, true);
    const layer = project.layers.value.find(({ id, identity }) => id === kept.layer && identity === kept.identity);
    const form = commands.waitingFor.value;
    const hindrance = form ? refuse('unfinished.form', { form }) : layer && editingRefusal(project.access.value, layer);
    if (hindrance) return host.notify(`${kept.label} is kept for Undo. ${hindrance.reason}`, 'warning');
    // Waiting also ends the caller's batch, inside which a tool would not start.
    await (layer && kept.ids && host.ensureFeatures(layer.id, kept.ids));
    if (!this.#shelf.peek().some((each) => each.kept === kept)) return;
    this.#shelf.value = this.#shelf.peek().filter((each) => each.kept !== kept);
    if (layer) {
      project.activeLayerId.value = layer.id;
      project.setEditing([layer.id], true);
      if (kept.ids) selection.select(layer.id, kept.ids);
    }
    const command = commands.get(kept.command);
    const blocked = layer ? commands.state(command).blocked : refuse('no_layer', { layer: kept.layer }).reason;
    if (blocked) host.notify(`${kept.label} cannot be brought back. ${blocked}`, 'warning');
    else await command.resume?.(this.#editor(), kept.state);
  }

  /** What ends after this ends with the editor, and is not put aside. */
  close(): void {
    this.#closed = true;
  }

  #steps(): string {
    const session = this.#editor().features.session();
    const done = session.edits().findLast(({ author }) => author === session.user);
    return `${done?.id} ${session.fold.redoStack(session.user).at(-1)?.id}`;
  }
}
