import type { Command } from '@metes/editor';
import type { Layer } from '@metes/model';
import { api } from '../../client/http.ts';
import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { askToConfirm, openDialog } from '../../ui/dialog.tsx';
import { moveLayer } from '../../workspace/layer-changes.ts';
import { lacksLayer, lacksRole } from '../../workspace/rights.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { NewBackground } from './background-menu.tsx';
import { BackgroundProblem } from './background-problem.tsx';
import { LayerPanel } from './layer-panel.tsx';
import { LayerSettings } from './layer-settings.tsx';
import { LoadProblem } from './load-problem.tsx';
import { NewLayer } from './new-layer.tsx';

async function removeLayer(workspace: Workspace, { id, name, attached }: Layer): Promise<void> {
  const message = attached
    ? `This removes "${name}" from the project for everyone, with its history and unsaved edits. Its table stays in the database, with all of its rows.`
    : `This deletes "${name}" for everyone, with its features, history and unsaved edits. It cannot be undone.`;
  if (!(await askToConfirm({ title: `Remove ${name}?`, message, action: 'Remove layer' }))) return;
  await api('DELETE /api/projects/:project/layers/:layer', { project: workspace.id, layer: id });
  await workspace.refresh();
}

function layerCommands(workspace: Workspace): Command[] {
  const { activeLayer, layers } = workspace.editor.project;
  const layer = (): Layer => activeLayer.value as Layer;
  const move = (direction: 'up' | 'down', icon: string, step: number): Command => {
    const to = (): number => layers.value.indexOf(layer()) + step;
    return {
      id: `move-layer-${direction}`,
      name: `Move layer ${direction}`,
      icon,
      blocked: () =>
        lacksLayer(workspace) ??
        lacksRole(workspace, 'editor') ??
        (layers.value[to()] ? null : 'It cannot go further.'),
      run: () => moveLayer(workspace, layer().id, to()),
    };
  };
  return [
    {
      id: 'new-layer',
      name: 'New layer',
      icon: 'layers-plus',
      blocked: () => lacksRole(workspace, 'admin'),
      run: () => openDialog((close) => <NewLayer close={close} />),
    },
    {
      id: 'add-background',
      name: 'Add XYZ or WMS background',
      icon: 'map-plus',
      blocked: () => lacksRole(workspace, 'editor'),
      run: () => openDialog((close) => <NewBackground close={close} />),
    },
    {
      id: 'layer-settings',
      name: 'Layer settings',
      keywords: 'properties geometry precision grid transaction group rules topology checker',
      icon: 'settings-2',
      blocked: () => lacksLayer(workspace),
      run: () => openDialog((close) => <LayerSettings layer={layer()} close={close} />),
    },
    move('up', 'arrow-up', -1),
    move('down', 'arrow-down', 1),
    {
      id: 'remove-layer',
      name: 'Remove layer',
      icon: 'trash-2',
      blocked: () => lacksLayer(workspace) ?? lacksRole(workspace, 'admin'),
      run: () => removeLayer(workspace, layer()),
    },
  ];
}

export const layersExtension: Extension = {
  commands: layerCommands,
  slots: {
    left: [LayerPanel],
    mapTop: [LoadProblem, BackgroundProblem],
    addMenu: commandItems('new-layer'),
    layerMenu: commandItems('toggle-editing', 'zoom-to-layer'),
  },
};
