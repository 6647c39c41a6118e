import type { Editor } from './editor.ts';
import { STRAIGHT } from './placing/drawing.ts';
import type { Tool } from './tool.ts';

/** In toolbar order. A `flyout` shows one button and folds its other commands away; a `row` shows them all. */
export const TOOLBAR_GROUPS = [
  { id: 'editing', name: 'Editing', layout: 'row' },
  { id: 'select', name: 'Select', layout: 'flyout' },
  { id: 'add', name: 'Add features', layout: 'flyout' },
  { id: 'shapes', name: 'Shapes', layout: 'flyout' },
  { id: 'vertex', name: 'Vertex tool', layout: 'flyout' },
  { id: 'transform', name: 'Move and transform', layout: 'flyout' },
  { id: 'reshape', name: 'Reshape, split and merge', layout: 'flyout' },
  { id: 'features', name: 'Selected features', layout: 'flyout' },
  { id: 'history', name: 'History', layout: 'row' },
] as const;

type ToolbarGroup = (typeof TOOLBAR_GROUPS)[number]['id'];

/** One record is a button, a flyout item, a palette row and a shortcut. Its questions are answered reactively. */
export interface Command {
  readonly id: string;
  /** As in the QGIS manual. */
  readonly name: string;
  /** Other words that find it in the palette. */
  readonly keywords?: string;
  /** A Lucide icon, in kebab case. */
  readonly icon: string;
  /** Spelled as `keyName` does. The first is the one to show. */
  readonly keys?: readonly string[];
  /** Keys that it takes from other commands, but only while a tool is placing points and it can run. */
  readonly borrowedKeys?: readonly string[];
  /** Without one it is in the palette only. */
  readonly group?: ToolbarGroup;
  /** It can run while a form or another docked dialog is open, as it changes nothing that one could be about. */
  readonly anytime?: boolean;
  /** Holding its key runs it again and again. */
  readonly repeats?: boolean;
  /** Its keys count only while the map has the focus. */
  readonly destroys?: boolean;
  /** False hides it, as "Add line feature" is hidden on a polygon layer. */
  relevant?(editor: Editor): boolean;
  /** Why it cannot run now, as a sentence. */
  blocked?(editor: Editor): string | null;
  /** Present on tools and switches. */
  active?(editor: Editor): boolean;
  run(editor: Editor): unknown;
  /** Takes up unfinished work of its own, from the `state` that was kept. */
  resume?(editor: Editor, state: unknown): unknown;
}

export interface ToolCommand extends Command {
  /** It leaves a new feature selected, as it needs a selection or pays no heed to one. */
  readonly keepsSelection?: boolean;
  /** Called afresh whenever the active layer, the map CRS or the session changes. */
  start(editor: Editor): Tool;
}

/** Their tools keep to or build on the selected features, which must then be ones that the user chose. */
const LIMITED_BY_SELECTION: readonly (ToolbarGroup | undefined)[] = ['select', 'vertex', 'transform', 'reshape'];

export function toolCommand(definition: Omit<ToolCommand, 'run' | 'active'>): ToolCommand {
  const command: ToolCommand = {
    ...definition,
    active: ({ tools }) => tools.current.value === command,
    resume(editor, state) {
      command.run(editor);
      const { sketch } = state as { sketch?: unknown };
      return sketch ? editor.tools.tool.value.resume?.(sketch) : definition.resume?.(editor, state);
    },
    run({ tools, drawing, selection }) {
      if (LIMITED_BY_SELECTION.includes(command.group) && !command.keepsSelection) selection.dropIncidental();
      drawing.technique.value = STRAIGHT;
      tools.activate(command);
    },
  };
  return command;
}

export interface CommandState {
  readonly relevant: boolean;
  readonly blocked: string | null;
  /** Undefined for a command that is neither a tool nor a switch. */
  readonly active: boolean | undefined;
}

export function commandState(command: Command, editor: Editor): CommandState {
  const relevant = command.relevant?.(editor) ?? true;
  const blocked = command.blocked?.(editor) ?? (relevant ? null : `"${command.name}" does not apply to this layer.`);
  return { relevant, blocked, active: command.active?.(editor) };
}
