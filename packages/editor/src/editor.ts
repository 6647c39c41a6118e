import type { Geometry } from '@metes/geometry';
import { computed, type ReadonlySignal } from '@preact/signals-core';
import type { Command } from './command.ts';
import { Commands } from './commands.ts';
import { Features } from './features/features.ts';
import { Selection } from './features/selection.ts';
import type { Host } from './host.ts';
import { Input } from './input/input.ts';
import type { Overlay } from './overlay.ts';
import { panTool } from './pan-tool.ts';
import { Project, type ProjectOptions } from './project.ts';
import { Settings } from './settings/settings.ts';
import type { ToolOption } from './settings/tool-option.ts';
import { Tasks } from './tasks.ts';
import { Toolbox } from './toolbox.ts';

export interface EditorOptions extends ProjectOptions {
  readonly host: Host;
  readonly commands: readonly Command[];
  /** As they were stored; anything that makes no sense is replaced by its default. */
  readonly digitizingSettings?: unknown;
  readonly snappingSettings?: unknown;
}

export interface Display {
  readonly hint: ReadonlySignal<string>;
  readonly cursor: ReadonlySignal<string>;
  readonly options: ReadonlySignal<readonly ToolOption[]>;
  readonly overlays: ReadonlySignal<readonly Overlay[]>;
  readonly backdrop: ReadonlySignal<readonly Overlay[]>;
  readonly sketch: ReadonlySignal<Geometry | null>;
}

export interface Editor {
  readonly host: Host;
  readonly project: Project;
  readonly settings: Settings;
  readonly features: Features;
  readonly selection: Selection;
  readonly commands: Commands;
  readonly tools: Toolbox;
  readonly input: Input;
  readonly tasks: Tasks;
  readonly display: Display;
  readonly cad: { reset(): void };
  dispose(): void;
}

export function createEditor(options: EditorOptions): Editor {
  const { host } = options;
  const project = new Project(options);
  const features = new Features(project);
  const tools = new Toolbox(panTool);
  const commands = new Commands(() => editor);
  const editor: Editor = {
    host,
    project,
    features,
    tools,
    commands,
    settings: new Settings(options.digitizingSettings, options.snappingSettings),
    selection: new Selection(features),
    input: new Input(tools, commands),
    tasks: new Tasks(host),
    cad: { reset() {} },
    display: {
      hint: computed(() => tools.tool.value.hint()),
      cursor: computed(() => tools.tool.value.cursor?.() ?? 'crosshair'),
      options: computed(() => tools.tool.value.options?.() ?? []),
      overlays: computed(() => tools.tool.value.overlays?.() ?? []),
      backdrop: computed(() => []),
      sketch: computed(() => tools.tool.value.sketch?.() ?? null),
    },
    dispose() {
      stopTools();
      features.dispose();
    },
  };
  commands.add(options.commands);
  const stopTools = tools.start(editor);
  return editor;
}
