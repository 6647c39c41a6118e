import type { Command } from '@metes/editor';
import type { Layer } from '@metes/model';
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { onDemand } from '../../ui/on-demand.tsx';
import { lacksLayer } from '../../workspace/rights.ts';
import { perWorkspace, useWorkspace, type Workspace } from '../../workspace/workspace.ts';
import { selectMatching } from './matching.ts';
import { SelectByValue } from './select-by-value.tsx';
import { selectShown } from './table-view.ts';

const AttributeTable = onDemand(async () => (await import('./attribute-table.tsx')).AttributeTable);
const TABLE = 'attribute-table';

const isOpen = perWorkspace(() => signal(false));

function TableDock(): VNode | null {
  const workspace = useWorkspace();
  const layer = workspace.editor.project.activeLayer.value;
  if (!layer || !isOpen(workspace).value) return null;
  return (
    <AttributeTable
      key={JSON.stringify([layer.id, layer.fields])}
      layer={layer}
      onClose={() => workspace.editor.commands.run(TABLE)}
    />
  );
}

function TableSwitch(): VNode {
  const workspace = useWorkspace();
  return (
    <button
      type="button"
      class="status-item"
      aria-expanded={isOpen(workspace).value}
      data-tip="Open attribute table"
      data-tip-key="F6"
      onClick={() => workspace.editor.commands.run(TABLE)}
    >
      <Icon name="table-2" size={14} />
      Table
    </button>
  );
}

function tableCommands(workspace: Workspace): Command[] {
  const { project, selection } = workspace.editor;
  const layer = (): Layer => project.activeLayer.value as Layer;
  const blocked = (): string | null => lacksLayer(workspace);
  const open = isOpen(workspace);
  const group = 'select';
  return [
    {
      id: TABLE,
      name: 'Open attribute table',
      icon: 'table-2',
      keys: ['F6'],
      anytime: true,
      blocked,
      active: () => open.value,
      run: () => Object.assign(open, { value: !open.value }),
    },
    {
      id: 'select-by-value',
      name: 'Select features by value',
      keywords: 'expression filter attribute',
      icon: 'text-search',
      keys: ['F3'],
      group,
      blocked,
      run: () => openDialog((close) => <SelectByValue layer={layer()} close={close} />),
    },
    {
      id: 'select-shown',
      name: 'Select all shown',
      keywords: 'rows table filtered',
      icon: 'square-check-big',
      // While the table is open the key is this command's, so it never reaches rows that a filter hides.
      keys: ['Ctrl+A'],
      group,
      relevant: () => open.value,
      blocked: () => blocked() ?? (open.value ? null : 'Open the attribute table first (F6).'),
      run: async () => (await selectShown(workspace, layer())) || selection.select(layer().id, []),
    },
    {
      id: 'select-all',
      name: 'Select all features',
      icon: 'square-check-big',
      keys: ['Ctrl+A'],
      group,
      blocked,
      run: () => selectMatching(workspace, layer(), { and: [] }, 'replace'),
    },
    {
      id: 'invert-selection',
      name: 'Invert feature selection',
      icon: 'contrast',
      group,
      blocked,
      async run() {
        const others = { not: { ids: selection.ids(layer().id) } };
        if ((await selectMatching(workspace, layer(), others, 'replace')) === 0) selection.select(layer().id, []);
      },
    },
  ];
}

export const tableExtension: Extension = {
  slots: { bottom: [TableDock], status: [TableSwitch], layerMenu: commandItems(TABLE) },
  commands: tableCommands,
  // A plain table has nothing on the map, so choosing one shows its rows.
  start: (workspace) =>
    workspace.editor.project.activeLayer.subscribe(
      (layer) => layer && !layer.crs && Object.assign(isOpen(workspace), { value: true }),
    ),
};
