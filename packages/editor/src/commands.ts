import { refuse } from '@metes/refusals';
import { batch, signal } from '@preact/signals-core';
import { type Command, type CommandState, commandState } from './command.ts';
import type { Editor } from './editor.ts';

/** Every command that this editor knows, and the one way to run them. */
export class Commands {
  readonly all = signal<readonly Command[]>([]);
  /** The title of the docked dialog that has to be finished before anything else is begun. */
  readonly waitingFor = signal<string | null>(null);
  readonly #editor: () => Editor;

  constructor(editor: () => Editor) {
    this.#editor = editor;
  }

  /** Returns a function that takes them out again. */
  add(commands: readonly Command[]): () => void {
    this.all.value = [...this.all.peek(), ...commands];
    return () => {
      this.all.value = this.all.peek().filter((command) => !commands.includes(command));
    };
  }

  get(id: string): Command {
    const command = this.all.value.find((each) => each.id === id);
    if (!command) throw new Error(`There is no command "${id}".`);
    return command;
  }

  state(command: Command): CommandState {
    const state = commandState(command, this.#editor());
    const form = command.anytime ? null : this.waitingFor.value;
    return form ? { ...state, blocked: refuse('unfinished.form', { form }).reason } : state;
  }

  /** A blocked command tells the user why. */
  run(commandOrId: Command | string): void {
    const command = typeof commandOrId === 'string' ? this.get(commandOrId) : commandOrId;
    const editor = this.#editor();
    const { blocked } = this.state(command);
    if (blocked) editor.host.notify(blocked, 'warning');
    else editor.tasks.run(async () => batch(() => command.run(editor)));
  }

  /** The command that has this key now. */
  withKey(key: string): Command | undefined {
    const placing = this.#editor().tools.tool.value.nextPoint?.();
    const borrower = this.all.value.find(
      (each) => placing && each.borrowedKeys?.includes(key) && !this.state(each).blocked,
    );
    const owner = (name: string): Command | undefined =>
      this.all.value.find((each) => each.keys?.includes(name) && this.state(each).relevant);
    // Some layouts need Shift for a digit or a point.
    return borrower ?? owner(key) ?? owner(key.replace(/Shift\+(?=[^A-Z]$)/, ''));
  }
}
