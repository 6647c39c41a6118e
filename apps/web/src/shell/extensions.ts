import { adminExtension } from '../admin/extension.tsx';
import { attachExtension } from '../attach/extension.tsx';
import { checksExtension } from '../checks/extension.tsx';
import { digitizingExtension } from '../digitizing/extension.tsx';
import { editsExtension } from '../edits/extension.ts';
import { fieldsExtension } from '../fields/extension.tsx';
import { historyExtension } from '../history/extension.tsx';
import { layersExtension } from '../layers/extension.tsx';
import { processingExtension } from '../processing/extension.ts';
import { stylesExtension } from '../styles/extension.tsx';
import { tableExtension } from '../table/extension.tsx';
import { teamExtension } from '../team/extension.ts';
import { transferExtension } from '../transfer/extension.tsx';
import type { Extension } from './extension.ts';
import { shellExtension } from './shell-extension.ts';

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
