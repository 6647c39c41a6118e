import { counted, type Layer } from '@metes/model';
import type { VNode } from 'preact';
import { commandItems } from '../../kit/command-controls.tsx';
import { type Extension, panelCommand, setPanelOpen } from '../../kit/extension.ts';
import { listedMarks } from '../../kit/mark-source.ts';
import { Panel } from '../../kit/panel.tsx';
import { Icon } from '../../ui/icon.tsx';
import { together } from '../../ui/together.ts';
import { CHECKS_PANEL, checkerOf } from '../../workspace/checker.ts';
import { useWorkspace } from '../../workspace/workspace.ts';
import { BreachBanner, BreachLabels, breachMarks } from './breach-marks.tsx';
import { ChecksBody } from './checks-body.tsx';
import { followOutsideBreaches } from './outside-breaches.ts';
import './checks.css';

function ChecksPanel(): VNode {
  return (
    <Panel id={CHECKS_PANEL} title="Check geometries">
      <ChecksBody />
    </Panel>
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
  slots: {
    map: [BreachLabels],
    mapTop: [BreachBanner],
    inspector: [ChecksPanel],
    status: [ProblemCount],
    layerMenu: commandItems('check-layer'),
  },
  marks: [listedMarks(breachMarks)],
  commands: (workspace) => [
    panelCommand(workspace, {
      id: CHECKS_PANEL,
      name: 'Check geometries',
      keywords: 'geometry checker topology validity rules',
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
  start: (workspace) => together(checkerOf(workspace).start(), followOutsideBreaches(workspace)),
};
