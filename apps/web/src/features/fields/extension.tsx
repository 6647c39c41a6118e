import type { Layer } from '@metes/model';
import { ATTACHED_FIELDS } from '../../kit/attached-fields.ts';
import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { lacksLayer, lacksRole } from '../../workspace/rights.ts';
import { FieldDialog } from './field-dialog.tsx';
import { FieldList } from './field-list.tsx';

export const fieldsExtension: Extension = {
  slots: { layerMenu: commandItems('fields') },
  commands(workspace) {
    const { activeLayer } = workspace.editor.project;
    const layer = (): Layer => activeLayer.value as Layer;
    return [
      {
        id: 'fields',
        name: 'Fields',
        icon: 'columns-3',
        blocked: () => lacksLayer(workspace),
        run: () => openDialog((close) => <FieldList layerId={layer().id} close={close} />),
      },
      {
        id: 'new-field',
        name: 'New field',
        icon: 'columns-3',
        blocked: () =>
          lacksLayer(workspace) ?? lacksRole(workspace, 'admin') ?? (layer().attached ? ATTACHED_FIELDS : null),
        run: () => openDialog((close) => <FieldDialog layer={layer()} close={close} />),
      },
    ];
  },
};
