import { counted, type Layer } from '@metes/model';
import type { VNode } from 'preact';
import { commandItems } from '../shell/command-controls.tsx';
import { type Extension, isPanelOpen, panelCommand, setPanelOpen } from '../shell/extension.ts';
import { Icon } from '../ui/icon.tsx';
import { Section } from '../ui/section.tsx';
import { useWorkspace } from '../workspace/workspace.ts';
import { ChecksBody } from './checks-body.tsx';
import { CHECKS_PANEL, checkerOf } from './checks-state.ts';
import './checks.css';

function ChecksPanel(): VNode | null {
  const workspace = useWorkspace();
  if (!isPanelOpen(workspace, CHECKS_PANEL)) return null;
  return (
    <Section title="Check geometries" onClose={() => setPanelOpen(workspace, CHECKS_PANEL, false)}>
      <ChecksBody />
    </Section>
  );
}

function ProblemCount(): VNode | null {
  const workspace = useWorkspace();
  const count = checkerOf(workspace).findings.value.length;
  if (count === 0) return null;
  return (
    <button type="button" class="status-item problems" onClick={() => setPanelOpen(workspace, CHECKS_PANEL, true)}>
      <Icon name="triangle-alert" size={14} />
      {counted(count, 'geometry problem')}
    </button>
  );
}

export const checksExtension: Extension = {
  slots: { inspector: [ChecksPanel], status: [ProblemCount], layerMenu: commandItems('check-layer') },
  commands: (workspace) => [
    panelCommand(workspace, {
      id: CHECKS_PANEL,
      name: 'Check geometries',
      keywords: 'geometry checker topology validity',
      icon: 'shield-check',
      group: 'features',
    }),
    {
      id: 'check-layer',
      name: 'Check layer',
      icon: 'scan-search',
      relevant: ({ project }) => Boolean(project.activeLayer.value?.crs),
      blocked: ({ project }) =>
        checkerOf(workspace).scans.value.get(project.activeLayerId.value ?? '') === 'running'
          ? 'This layer is being checked.'
          : null,
      run({ project }) {
        setPanelOpen(workspace, CHECKS_PANEL, true);
        return checkerOf(workspace).checkLayer(project.activeLayer.value as Layer);
      },
    },
  ],
  start: (workspace) => checkerOf(workspace).start(),
};
