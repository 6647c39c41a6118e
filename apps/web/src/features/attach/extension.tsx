import { commandItems } from '../../kit/command-controls.tsx';
import type { Extension } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';

async function openPicker(): Promise<void> {
  const { TablePicker } = await import('./table-picker.tsx');
  await openDialog((close) => <TablePicker close={close} />);
}

export const attachExtension: Extension = {
  commands: ({ user }) => [
    {
      id: 'attach-table',
      name: 'Add PostGIS table',
      icon: 'database',
      blocked: () => (user.admin ? null : 'Only a site admin can add a table of the database.'),
      run: openPicker,
    },
  ],
  slots: { addMenu: commandItems('attach-table') },
};
