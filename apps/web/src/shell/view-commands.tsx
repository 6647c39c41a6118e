import type { Command } from '@metes/editor';
import { bounds, unionOfBoxes } from '@metes/geometry';
import type { Layer } from '@metes/model';
import { copyText } from '../ui/copy-text.ts';
import { openDialog } from '../ui/dialog.tsx';
import { notify } from '../ui/toasts.tsx';
import type { Workspace } from '../workspace/workspace.ts';
import { extentOf } from './address.ts';
import { GoTo } from './go-to.tsx';

export async function zoomToLayers(workspace: Workspace, layers: readonly Layer[]): Promise<void> {
  const box = await extentOf(workspace, layers);
  if (box) workspace.camera.fit(box);
  else notify('There are no saved features to zoom to.');
}

async function zoomToSelection({ editor, loaders, camera }: Workspace): Promise<void> {
  const layer = editor.project.activeLayerId.value as string;
  await loaders.of(layer).ensureIds(editor.selection.ids(layer));
  const geometries = editor.selection
    .features(layer)
    .flatMap((feature) => editor.features.of(layer).mapGeometry(feature) ?? []);
  const boxes = geometries.map((geometry) => bounds(geometry)).filter((box) => box !== null);
  if (boxes.length > 0) camera.fit(boxes.reduce((a, b) => unionOfBoxes(a, b)));
  else notify('The selected features have no geometry.');
}

export function viewCommands(workspace: Workspace): Command[] {
  const { camera } = workspace;
  const { project, selection } = workspace.editor;
  return [
    { id: 'zoom-in', name: 'Zoom in', icon: 'plus', keys: ['+', '=', 'Shift++'], run: () => camera.zoomBy(2) },
    { id: 'zoom-out', name: 'Zoom out', icon: 'minus', keys: ['-'], run: () => camera.zoomBy(0.5) },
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
      run: () => zoomToSelection(workspace),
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
}
