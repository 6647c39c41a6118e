import type { Command } from './command.ts';
import { Commands } from './commands.ts';
import { createDisplay, type Display } from './display/display.ts';
import { Edits } from './edits.ts';
import { Features } from './features/features.ts';
import { Outlines } from './features/outlines.ts';
import { Selection } from './features/selection.ts';
import { StoreReader } from './features/store-reader.ts';
import type { Host } from './host.ts';
import { Input } from './input/input.ts';
import { panTool } from './pan-tool.ts';
import { Cad } from './placing/cad.ts';
import { Drawing } from './placing/drawing.ts';
import { Placing } from './placing/placing.ts';
import { Project, type ProjectOptions } from './project.ts';
import { Settings } from './settings/settings.ts';
import { Tasks } from './tasks.ts';
import { Toolbox } from './toolbox.ts';
import { Typing } from './unfinished/typing.ts';
import { Unfinished } from './unfinished/unfinished.ts';

export interface EditorOptions extends ProjectOptions {
  readonly host: Host;
  readonly commands: readonly Command[];
  /** As they were stored; anything that makes no sense is replaced by its default. */
  readonly digitizingSettings?: unknown;
  readonly snappingSettings?: unknown;
}

export interface Editor {
  readonly host: Host;
  readonly project: Project;
  readonly settings: Settings;
  readonly features: Features;
  readonly reader: StoreReader;
  readonly selection: Selection;
  readonly commands: Commands;
  readonly tools: Toolbox;
  readonly input: Input;
  readonly tasks: Tasks;
  readonly display: Display;
  readonly outlines: Outlines;
  readonly edits: Edits;
  readonly placing: Placing;
  readonly drawing: Drawing;
  readonly cad: Cad;
  readonly unfinished: Unfinished;
  readonly typing: Typing;
  dispose(): void;
}

/** The part of the editor that a function needs. Only what starts a tool or runs a command takes all of it. */
export type Stores<Names extends keyof Editor> = Pick<Editor, Names>;

export function createEditor(options: EditorOptions): Editor {
  const { host } = options;
  const self = (): Editor => editor;
  const project = new Project(options);
  const settings = new Settings(options.digitizingSettings, options.snappingSettings);
  const features = new Features(project);
  const reader = new StoreReader(host, project, features);
  const tools = new Toolbox(panTool);
  const commands = new Commands(self);
  const cad = new Cad(project);
  const editor: Editor = {
    host,
    project,
    settings,
    features,
    reader,
    tools,
    commands,
    cad,
    outlines: new Outlines({ project, features }),
    selection: new Selection(features),
    edits: new Edits({ host, project, settings, features, reader }),
    input: new Input({ host, tools, commands, cad }),
    unfinished: new Unfinished(self),
    typing: new Typing(self),
    placing: new Placing(self),
    drawing: new Drawing(self),
    tasks: new Tasks(host),
    display: createDisplay(self),
    dispose() {
      editor.unfinished.close();
      stopTools();
      features.dispose();
    },
  };
  commands.add(options.commands);
  editor.unfinished.track(() => editor.typing.works());
  const stopTools = tools.start(editor);
  return editor;
}
