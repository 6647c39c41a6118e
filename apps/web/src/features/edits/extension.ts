import { type Extension, panelCommand } from '../../kit/extension.ts';
import { connectPaste } from './system-clipboard.ts';
import { UNDO_PANEL, UndoPanel } from './undo-panel.tsx';

export const editsExtension: Extension = {
  slots: { inspector: [UndoPanel] },
  commands: (workspace) => [
    panelCommand(workspace, { id: UNDO_PANEL, name: 'Undo/Redo panel', icon: 'list-restart', group: 'history' }),
  ],
  start: ({ editor }) => connectPaste(editor),
};
