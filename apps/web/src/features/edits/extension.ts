import { type Extension, panelCommand } from '../../kit/extension.ts';
import { together } from '../../ui/together.ts';
import { askToSave } from './ask-to-save.tsx';
import { askForLayers } from './choose-layers.tsx';
import { keepUnfinished } from './keep-unfinished.ts';
import { connectPaste } from './system-clipboard.ts';
import { UNDO_PANEL, UndoPanel } from './undo-panel.tsx';
import { UnfinishedStatus } from './unfinished-status.tsx';

export const editsExtension: Extension = {
  slots: { inspector: [UndoPanel], status: [UnfinishedStatus] },
  questions: { chooseLayers: askForLayers, saveOrDiscard: askToSave },
  commands: (workspace) => [
    panelCommand(workspace, { id: UNDO_PANEL, name: 'Undo/Redo panel', icon: 'list-restart', group: 'history' }),
  ],
  start: (workspace) => together(connectPaste(workspace.editor), keepUnfinished(workspace)),
};
