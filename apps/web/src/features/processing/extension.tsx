import { type Extension, panelCommand } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { JobProgress } from './job-progress.tsx';
import { ParametersDialog } from './parameters-dialog.tsx';
import { PROCESSING_PANEL, ProcessingPanel } from './processing-panel.tsx';
import './processing.css';

export const processingExtension: Extension = {
  slots: { inspector: [ProcessingPanel], mapTop: [JobProgress] },
  questions: { parameters: (request) => openDialog((close) => <ParametersDialog {...request} close={close} />) },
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
