import './styles.css';
import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { lacksRole } from '../../workspace/rights.ts';

export const stylesExtension: Extension = {
  slots: { layerMenu: commandItems('layer-style') },
  commands: (workspace) => [
    {
      id: 'layer-style',
      name: 'Layer styling',
      keywords: 'style symbology colours colors labels',
      icon: 'palette',
      keys: ['F7'],
      blocked: ({ project }) =>
        project.activeLayer.value?.crs ? lacksRole(workspace, 'editor') : 'Choose a layer that has geometries.',
      async run({ project }) {
        const layer = workspace.info.value.layers.find(({ id }) => id === project.activeLayerId.value);
        const { StyleDialog } = await import('./style-dialog.tsx');
        if (layer) await openDialog((close) => <StyleDialog layer={layer} close={close} />);
      },
    },
  ],
};
