import type { Command } from '@metes/editor';
import type { Layer } from '@metes/model';
import { commandItems } from '../../kit/command-controls.tsx';
import { askForNewCrs } from '../../kit/crs-picker.tsx';
import type { Extension } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { notify } from '../../ui/toasts.tsx';
import { whyNotShown } from '../../workspace/layer-conversion.ts';
import { lacksLayer } from '../../workspace/rights.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { extentOf } from '../../workspace/zoom.ts';
import { ConversionBanner, showMapIn } from './conversion-banner.tsx';

async function showProjectCrs(workspace: Workspace): Promise<void> {
  const { editor, info, camera } = workspace;
  const hidden = editor.project.visibleLayers.value.filter((layer) => whyNotShown(editor, layer));
  editor.project.mapCrs.value = info.value.crs;
  const box = await extentOf(workspace, hidden);
  if (box) camera.fit(box);
}

function coordinateCommands(workspace: Workspace): Command[] {
  const { activeLayer, mapCrs } = workspace.editor.project;
  return [
    {
      id: 'convert-coordinates',
      name: 'Convert coordinates',
      keywords: 'transform reproject crs datum accuracy',
      icon: 'arrow-right-left',
      run: async (): Promise<void> => {
        const { ConvertDialog } = await import('./convert-dialog.tsx');
        await openDialog((close) => <ConvertDialog close={close} />);
      },
    },
    {
      id: 'add-crs',
      name: 'Add a CRS',
      keywords: 'custom projections site grid prj wkt proj',
      icon: 'globe',
      blocked: () => (workspace.user.admin ? null : 'Only a site admin can add a CRS.'),
      run: async (): Promise<void> => {
        const crs = await askForNewCrs();
        if (crs) notify(`${crs.name} is ${crs.code}. Choose it for a layer, an import or the map.`);
      },
    },
    {
      id: 'map-crs-from-layer',
      name: "Show my map in the layer's CRS",
      keywords: 'set project crs from layer',
      icon: 'globe',
      blocked: () =>
        lacksLayer(workspace) ??
        (activeLayer.value?.crs ? null : 'The layer has no geometry.') ??
        (activeLayer.value?.crs === mapCrs.value ? 'The map is in that CRS already.' : null),
      run: () => showMapIn(workspace, activeLayer.value as Layer),
    },
    {
      id: 'map-crs-from-project',
      name: "Show my map in the project's CRS",
      icon: 'globe',
      blocked: () => (workspace.info.value.crs === mapCrs.value ? 'The map is in that CRS already.' : null),
      run: () => showProjectCrs(workspace),
    },
  ];
}

export const coordinatesExtension: Extension = {
  commands: coordinateCommands,
  slots: {
    mapTop: [ConversionBanner],
    layerMenu: commandItems('map-crs-from-layer'),
    projectMenu: commandItems('convert-coordinates'),
  },
};
