import type { Extension } from '../../kit/extension.ts';
import { openDialog } from '../../ui/dialog.tsx';
import { MergeDialog } from './merge-dialog.tsx';

export const mergeExtension: Extension = {
  questions: { merge: (request) => openDialog((close) => <MergeDialog {...request} close={close} />) },
};
