import type { VNode } from 'preact';
import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { Filled } from '../../kit/slots.tsx';
import { IconButton } from '../../ui/button.tsx';
import { openDialog } from '../../ui/dialog.tsx';
import { Popover } from '../../ui/popover.tsx';
import { lacksRole } from '../../workspace/rights.ts';

function ProjectMenu(): VNode {
  return (
    <Popover
      label="Project"
      menu
      align="end"
      opener={(opens) => <IconButton icon="settings" label="Project" {...opens} />}
    >
      {() => <Filled slot="projectMenu" />}
    </Popover>
  );
}

export const adminExtension: Extension = {
  slots: { topRight: [ProjectMenu], projectMenu: commandItems('members', 'layer-capabilities', 'project-settings') },
  commands: (workspace) => [
    {
      id: 'members',
      name: 'Members and invitations',
      keywords: 'invite teammate share roles',
      icon: 'user-plus',
      async run() {
        const { Members } = await import('./members.tsx');
        await openDialog((close) => <Members close={close} />);
      },
    },
    {
      id: 'layer-capabilities',
      name: 'Layer capabilities',
      keywords: 'lock unlock read-only permissions',
      icon: 'lock',
      async run() {
        const { LayerCapabilities } = await import('./capabilities.tsx');
        await openDialog((close) => <LayerCapabilities close={close} />);
      },
    },
    {
      id: 'project-settings',
      name: 'Project settings',
      icon: 'settings',
      blocked: () => lacksRole(workspace, 'admin'),
      async run() {
        const { ProjectSettings } = await import('./project-settings.tsx');
        await openDialog((close) => <ProjectSettings close={close} />);
      },
    },
  ],
};
