import './digitizing.css';
import { activeVertexTool } from '@metes/tools';
import { computed } from '@preact/signals';
import { commandItems } from '../../kit/command-controls.tsx';
import { type Extension, panelCommand, setPanelOpen } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { together } from '../../ui/together.ts';
import type { Workspace } from '../../workspace/workspace.ts';
import { CadPanel } from './cad-panel.tsx';
import { DigitizingSettings } from './digitizing-settings.tsx';
import { PrecisionBar } from './precision-bar.tsx';
import { SketchButtons } from './sketch-buttons.tsx';
import { SnappingOptions } from './snapping-options.tsx';
import { VERTEX_EDITOR, VertexEditor } from './vertex-editor.tsx';

/** The panels open with what they serve. One that the user closed comes back when a feature is locked. */
function followTools(workspace: Workspace): () => void {
  const { editor } = workspace;
  const inVertexTool = computed(() => activeVertexTool(editor) !== null);
  const lockedId = computed(() => activeVertexTool(editor)?.scope.locked.value?.feature.id);
  return together(
    editor.cad.enabled.subscribe((enabled) => setPanelOpen(workspace, 'cad', enabled)),
    inVertexTool.subscribe((active) => setPanelOpen(workspace, VERTEX_EDITOR, active)),
    lockedId.subscribe((id) => id !== undefined && setPanelOpen(workspace, VERTEX_EDITOR, true)),
  );
}

export const digitizingExtension: Extension = {
  slots: {
    toolbar: [PrecisionBar],
    mapTop: [SketchButtons],
    inspector: [CadPanel, VertexEditor],
    accountMenu: commandItems('digitizing-settings'),
  },
  commands: (workspace) => [
    {
      id: 'snapping-options',
      name: 'Snapping options',
      keywords: 'tolerance advanced configuration toolbar',
      icon: 'sliders-horizontal',
      keys: ['Shift+S'],
      run: () => openDialog((close) => <SnappingOptions close={close} />),
    },
    {
      id: 'digitizing-settings',
      name: 'Digitizing settings',
      keywords:
        'options search radius vertex markers rubber band suppress attribute form pop-up windows reuse last entered values default z m enable snapping on invisible features',
      icon: 'settings',
      run: () => openDialog((close) => <DigitizingSettings close={close} />),
    },
    panelCommand(workspace, {
      id: VERTEX_EDITOR,
      name: 'Vertex editor',
      keywords: 'panel',
      icon: 'table-properties',
      blocked: (editor) => (activeVertexTool(editor) ? null : 'Choose the vertex tool first (V).'),
    }),
  ],
  start: followTools,
};
