import { type Extension, panelCommand } from '../../kit/extension.ts';
import { askToSave } from './ask-to-save.tsx';
import { askForLayers } from './choose-layers.tsx';
import { connectPaste } from './system-clipboard.ts';
import { UNDO_PANEL, UndoPanel } from './undo-panel.tsx';

export const editsExtension: Extension = {
  slots: { inspector: [UndoPanel] },
  questions: { chooseLayers: askForLayers, saveOrDiscard: askToSave },
  commands: (workspace) => [
    panelCommand(workspace, { id: UNDO_PANEL, name: 'Undo/Redo panel', icon: 'list-restart', group: 'history' }),
  ],
  start: ({ editor }) => connectPaste(editor),
};
