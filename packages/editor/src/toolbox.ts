import { batch, computed, effect, type ReadonlySignal, type Signal, signal, untracked } from '@preact/signals-core';
import { commandState, type ToolCommand } from './command.ts';
import type { Editor } from './editor.ts';
import type { Tool } from './tool.ts';
import { trackSketch } from './unfinished/track-sketch.ts';

/** Which map tool is active. One that becomes blocked gives way to the resting tool. */
export class Toolbox {
  readonly #resting: ToolCommand;
  readonly #current: Signal<ToolCommand>;
  readonly #tool = signal<Tool>({ hint: () => '' });
  #shelveSketch = (): void => {};
  readonly current: ReadonlySignal<ToolCommand>;
  readonly tool: ReadonlySignal<Tool> = this.#tool;

  constructor(resting: ToolCommand) {
    this.#resting = resting;
    this.#current = signal(resting);
    this.current = this.#current;
  }

  activate(command: ToolCommand): void {
    this.#current.value = command;
  }

  /** Esc, for the tool alone. False if it had nothing to cancel. */
  cancel(): boolean {
    const tool = this.#tool.peek();
    this.#shelveSketch();
    return tool.cancel?.() ?? false;
  }

  /** False if the resting tool was active already. */
  leave(): boolean {
    const left = this.#current.peek() !== this.#resting;
    this.activate(this.#resting);
    return left;
  }

  /** Returns a function that stops it. */
  start(editor: Editor): () => void {
    const { project, cad } = editor;
    const blocked = computed(() => commandState(this.#current.value, editor).blocked !== null);
    return effect(() => {
      if (blocked.value) this.leave();
      void [project.activeLayerId.value, project.mapCrs.value, project.session.value];
      const command = this.#current.value;
      const tool = untracked(() => command.start(editor));
      this.#tool.value = tool;
      const { shelve, untrack } = untracked(() => trackSketch(editor, command, tool));
      this.#shelveSketch = shelve;
      return () =>
        batch(() => {
          shelve();
          untrack();
          tool.dispose?.();
          cad.reset();
        });
    });
  }
}
