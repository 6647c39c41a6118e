import type { Command } from '@metes/editor';
import type { Layer } from '@metes/model';
import { copyText } from '../../ui/copy-text.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { notify } from '../../ui/toasts.tsx';
import type { Workspace } from '../../workspace/workspace.ts';
import { zoomToLayers, zoomToSelection } from '../../workspace/zoom.ts';
import { GoTo } from './go-to.tsx';

export function viewCommands(workspace: Workspace): Command[] {
  const { camera } = workspace;
  const { project, selection } = workspace.editor;
  const commands: Command[] = [
    {
      id: 'zoom-in',
      name: 'Zoom in',
      icon: 'plus',
      keys: ['+', '=', 'Shift++'],
      repeats: true,
      run: () => camera.zoomBy(2),
    },
    { id: 'zoom-out', name: 'Zoom out', icon: 'minus', keys: ['-'], repeats: true, run: () => camera.zoomBy(0.5) },
    {
      id: 'zoom-full',
      name: 'Zoom full',
      icon: 'maximize',
      run: () => zoomToLayers(workspace, project.visibleLayers.value),
    },
    {
      id: 'zoom-to-layer',
      name: 'Zoom to layer',
      icon: 'scan',
      blocked: () => (project.activeLayer.value?.crs ? null : 'Choose a layer that has geometries.'),
      run: () => zoomToLayers(workspace, [project.activeLayer.value as Layer]),
    },
    {
      id: 'zoom-to-selection',
      name: 'Zoom to selection',
      icon: 'scan-search',
      keys: ['Ctrl+J'],
      blocked: () => (selection.ids(project.activeLayerId.value ?? '').length > 0 ? null : 'Select a feature first.'),
      run: () => zoomToSelection(workspace, project.activeLayerId.value as string),
    },
    {
      id: 'go-to',
      name: 'Go to a coordinate or feature',
      icon: 'locate-fixed',
      keys: ['Ctrl+G'],
      run: () => openDialog((close) => <GoTo close={close} />),
    },
    {
      id: 'copy-link',
      name: 'Copy link to this view',
      icon: 'link',
      run: () => copyText(location.href).then(() => notify('The link is copied.', 'success')),
    },
  ];
  return commands.map((command) => ({ ...command, anytime: true }));
}
