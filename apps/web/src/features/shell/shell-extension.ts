import type { Extension } from '../../kit/extension.ts';
import { connectKeyboard } from '../../kit/keyboard.ts';
import { ToolOptions } from '../../kit/tool-options.tsx';
import { askToConfirm } from '../../ui/dialog.tsx';
import { toggleTheme } from '../../ui/theme.ts';
import { together } from '../../ui/together.ts';
import { keepSettings } from '../../workspace/kept-settings.ts';
import { syncAddress } from './address.ts';
import { openPalette, PALETTE_COMMAND } from './palette.tsx';
import { showShortcuts } from './shortcut-sheet.tsx';
import { Coordinates, Scale } from './status-items.tsx';
import { ToolGroups } from './toolbar.tsx';
import { viewCommands } from './view-commands.tsx';

export const shellExtension: Extension = {
  slots: { toolbar: [ToolGroups], mapTop: [ToolOptions], status: [Coordinates, Scale] },
  questions: { confirm: askToConfirm },
  commands: (workspace) => [
    ...viewCommands(workspace),
    { id: PALETTE_COMMAND, name: 'Find a command', icon: 'search', keys: ['Ctrl+K'], anytime: true, run: openPalette },
    {
      id: 'shortcuts',
      name: 'Keyboard shortcuts',
      icon: 'keyboard',
      keys: ['F1', 'Shift+?', '?'],
      anytime: true,
      run: showShortcuts,
    },
    { id: 'theme', name: 'Switch between light and dark', icon: 'sun-moon', anytime: true, run: toggleTheme },
  ],
  start: (workspace) =>
    together(
      connectKeyboard(workspace.editor),
      syncAddress(workspace),
      keepSettings(workspace),
      workspace.loaders.followView(),
    ),
};
