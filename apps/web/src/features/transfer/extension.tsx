import './transfer.css';
import type { Command } from '@metes/editor';
import type { Layer } from '@metes/model';
import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { lacksLayer, lacksRole } from '../../workspace/rights.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { chooseFiles, DropHint, watchDrops } from './choose-files.tsx';

function transferCommands(workspace: Workspace): Command[] {
  const { project, selection } = workspace.editor;
  const exporting = (onlySelected: boolean) => async (): Promise<void> => {
    const layer = project.activeLayer.value as Layer;
    await (await import('./export-dialog.tsx')).openExport(layer, onlySelected);
  };
  return [
    {
      id: 'import-file',
      name: 'Import file',
      icon: 'file-up',
      blocked: () => lacksRole(workspace, 'contributor'),
      run: () => chooseFiles(workspace),
    },
    {
      id: 'export-layer',
      name: 'Export layer (Save features as)',
      icon: 'download',
      blocked: () => lacksLayer(workspace),
      run: exporting(false),
    },
    {
      id: 'export-selection',
      name: 'Export selection (Save selected features as)',
      icon: 'download',
      blocked: () => (selection.ids(project.activeLayerId.value ?? '').length > 0 ? null : 'Select a feature first.'),
      run: exporting(true),
    },
  ];
}

export const transferExtension: Extension = {
  commands: transferCommands,
  start: watchDrops,
  slots: { addMenu: commandItems('import-file'), layerMenu: commandItems('export-layer'), mapTop: [DropHint] },
};
