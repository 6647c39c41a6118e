import { batch, signal } from '@preact/signals-core';
import { type Command, type CommandState, commandState } from './command.ts';
import type { Editor } from './editor.ts';

/** Every command that this editor knows, and the one way to run them. */
export class Commands {
  readonly all = signal<readonly Command[]>([]);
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
    return commandState(command, this.#editor());
  }

  /** A blocked command tells the user why. */
  run(commandOrId: Command | string): void {
    const command = typeof commandOrId === 'string' ? this.get(commandOrId) : commandOrId;
    const editor = this.#editor();
    const { blocked } = this.state(command);
    if (blocked) editor.host.notify(blocked, 'warning');
    else editor.tasks.run(async () => batch(() => command.run(editor)));
  }

  /** Runs the command with this key, if there is one. */
  press(key: string): boolean {
    const placing = this.#editor().tools.tool.value.nextPoint?.();
    const borrower = this.all.value.find(
      (each) => placing && each.borrowedKeys?.includes(key) && !this.state(each).blocked,
    );
    const command = borrower ?? this.all.value.find((each) => each.keys?.includes(key) && this.state(each).relevant);
    if (command) this.run(command);
    return command !== undefined;
  }
}
