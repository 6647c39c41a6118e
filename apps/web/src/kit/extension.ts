import type { Command, DialogKind, Dialogs } from '@metes/editor';
import type { ComponentType } from 'preact';
import type { Workspace } from '../workspace/workspace.ts';
import type { MarkSource } from './mark-source.ts';

export type Slot =
  /** After the tool groups. */
  | 'toolbar'
  /** At the right end of the top bar. */
  | 'topRight'
  /** Directly over the map, filling it. */
  | 'map'
  /** Floating over the top of the map, after the tool's options. */
  | 'mapTop'
  /** The left column, below the layers. */
  | 'left'
  /** The right column, from the top. The selected feature comes last. */
  | 'inspector'
  /** Under the attributes of the selected feature. */
  | 'feature'
  /** Items of the menus for adding a layer, for the active layer, for the project and for the account. */
  | 'addMenu'
  | 'layerMenu'
  | 'projectMenu'
  | 'accountMenu'
  /** Below the map. */
  | 'bottom'
  | 'status';

/** Puts one of the editor's questions to the user. Null if they cancel. */
export type Question<Kind extends DialogKind> = (
  request: Dialogs[Kind]['request'],
  workspace: Workspace,
) => Promise<Dialogs[Kind]['answer'] | null>;

/** What one feature adds to the page of a project. A component shows nothing by returning null. */
export interface Extension {
  readonly slots?: Partial<Record<Slot, readonly ComponentType[]>>;
  readonly questions?: { readonly [Kind in DialogKind]?: Question<Kind> };
  /** A later source is drawn over an earlier one. */
  readonly marks?: readonly MarkSource[];
  commands?(workspace: Workspace): readonly Command[];
  /** Runs while the project is open, and returns a function that stops it. */
  start?(workspace: Workspace): () => void;
}

export function isPanelOpen({ panels }: Workspace, panel: string): boolean {
  return panels.value.has(panel);
}

export function setPanelOpen({ panels }: Workspace, panel: string, open: boolean): void {
  const others = [...panels.peek()].filter((each) => each !== panel);
  panels.value = new Set(open ? [...others, panel] : others);
}

/** A switch for the panel that has the command's id. */
export function panelCommand(workspace: Workspace, command: Omit<Command, 'run' | 'active'>): Command {
  return {
    ...command,
    active: () => isPanelOpen(workspace, command.id),
    run: () => setPanelOpen(workspace, command.id, !isPanelOpen(workspace, command.id)),
  };
}
