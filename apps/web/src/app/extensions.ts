import type { DialogKind, Dialogs } from '@metes/editor';
import { adminExtension } from '../features/admin/extension.tsx';
import { attachExtension } from '../features/attach/extension.tsx';
import { checksExtension } from '../features/checks/extension.tsx';
import { coordinatesExtension } from '../features/coordinates/extension.tsx';
import { digitizingExtension } from '../features/digitizing/extension.tsx';
import { editsExtension } from '../features/edits/extension.ts';
import { fieldsExtension } from '../features/fields/extension.tsx';
import { formsExtension } from '../features/forms/extension.ts';
import { historyExtension } from '../features/history/extension.tsx';
import { layersExtension } from '../features/layers/extension.tsx';
import { mergeExtension } from '../features/merge/extension.tsx';
import { processingExtension } from '../features/processing/extension.tsx';
import { shellExtension } from '../features/shell/shell-extension.ts';
import { stylesExtension } from '../features/styles/extension.tsx';
import { tableExtension } from '../features/table/extension.tsx';
import { teamExtension } from '../features/team/extension.ts';
import { transferExtension } from '../features/transfer/extension.tsx';
import type { Extension } from '../kit/extension.ts';
import type { Workspace } from '../workspace/workspace.ts';

/** Their components stand in each slot in this order. */
export const EXTENSIONS: readonly Extension[] = [
  shellExtension,
  layersExtension,
  digitizingExtension,
  processingExtension,
  teamExtension,
  historyExtension,
  tableExtension,
  editsExtension,
  stylesExtension,
  fieldsExtension,
  checksExtension,
  transferExtension,
  attachExtension,
  adminExtension,
  coordinatesExtension,
  mergeExtension,
  formsExtension,
];

/** Puts one of the editor's questions to the user, by the feature that knows how. */
export function ask<Kind extends DialogKind>(
  workspace: Workspace,
  kind: Kind,
  request: Dialogs[Kind]['request'],
): Promise<Dialogs[Kind]['answer'] | null> {
  const question = EXTENSIONS.map(({ questions }) => questions?.[kind]).find((each) => each !== undefined);
  if (!question) throw new Error(`No extension asks the question "${kind}".`);
  return question(request, workspace);
}
