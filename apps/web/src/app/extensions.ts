import { adminExtension } from '../features/admin/extension.tsx';
import { attachExtension } from '../features/attach/extension.tsx';
import { checksExtension } from '../features/checks/extension.tsx';
import { digitizingExtension } from '../features/digitizing/extension.tsx';
import { editsExtension } from '../features/edits/extension.ts';
import { fieldsExtension } from '../features/fields/extension.tsx';
import { historyExtension } from '../features/history/extension.tsx';
import { layersExtension } from '../features/layers/extension.tsx';
import { processingExtension } from '../features/processing/extension.ts';
import { shellExtension } from '../features/shell/shell-extension.ts';
import { stylesExtension } from '../features/styles/extension.tsx';
import { tableExtension } from '../features/table/extension.tsx';
import { teamExtension } from '../features/team/extension.ts';
import { transferExtension } from '../features/transfer/extension.tsx';
import type { Extension } from '../kit/extension.ts';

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
];
