import { type Extension, panelCommand } from '../../kit/extension.ts';
import { JobProgress } from './job-progress.tsx';
import { PROCESSING_PANEL, ProcessingPanel } from './processing-panel.tsx';
import './processing.css';

export const processingExtension: Extension = {
  slots: { inspector: [ProcessingPanel], mapTop: [JobProgress] },
  commands: (workspace) => [
    panelCommand(workspace, {
      id: PROCESSING_PANEL,
      name: 'Edit features in-place',
      keywords: 'processing toolbox algorithms',
      icon: 'cog',
      group: 'features',
    }),
  ],
  start:
    ({ editor }) =>
    () => {
      for (const { cancel } of editor.tasks.jobs.peek()) cancel();
    },
};
