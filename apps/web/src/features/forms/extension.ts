import type { Extension } from '../../kit/extension.ts';
import { askForAttributes } from './feature-form.tsx';
import { Inspector } from './inspector.tsx';
import { askForSharedValues } from './multi-edit.tsx';

export const formsExtension: Extension = {
  slots: { inspector: [Inspector] },
  questions: { featureForm: askForAttributes, multiEdit: askForSharedValues },
};
