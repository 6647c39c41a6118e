import { isDraftId } from '@metes/model';
import type { VNode } from 'preact';
import { commandButtons } from '../../kit/command-controls.tsx';
import { type Extension, panelCommand, setPanelOpen } from '../../kit/extension.ts';
import { Button } from '../../ui/button.tsx';
import { inspected } from '../../workspace/inspected.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { HistoryPanel } from './history-panel.tsx';
import { HISTORY_PANEL, historyState } from './history-state.ts';
import { Lineage } from './lineage.tsx';
import { Overwritten } from './overwritten.tsx';
import { PastLayer } from './past-layer.tsx';

function FeatureHistoryButton(): VNode | null {
  const { commands } = useWorkspace().editor;
  const command = commands.get('feature-history');
  if (commands.state(command).blocked) return null;
  return (
    <Button icon="history" onClick={() => commands.run(command)}>
      {command.name}
    </Button>
  );
}

export const historyExtension: Extension = {
  slots: {
    topRight: commandButtons(HISTORY_PANEL),
    mapTop: [PastLayer],
    inspector: [Overwritten, HistoryPanel],
    feature: [Lineage, FeatureHistoryButton],
  },
  commands: (workspace) => [
    panelCommand(workspace, { id: HISTORY_PANEL, name: 'Project history', icon: 'history' }),
    {
      id: 'feature-history',
      name: 'Feature history',
      icon: 'history',
      blocked(editor) {
        const id = inspected(editor)?.feature.id;
        return id === undefined ? 'Select a feature first.' : isDraftId(id) ? 'This feature is not saved yet.' : null;
      },
      run(editor) {
        const shown = inspected(editor);
        historyState(workspace).feature.value = shown && { layer: shown.layer.id, id: shown.feature.id };
        setPanelOpen(workspace, HISTORY_PANEL, true);
      },
    },
  ],
};
