import { type Command, panTool } from '@metes/editor';
import { ADD_COMMANDS } from './add/add-feature.ts';
import { EDIT_MODE_COMMANDS } from './editing/edit-mode.ts';
import { HISTORY_COMMANDS } from './editing/history.ts';
import { SELECTED_FEATURE_COMMANDS } from './editing/selected-features.ts';
import { SELECT_COMMANDS } from './select/select-features.ts';
import { VERTEX_COMMANDS } from './vertex/vertex-commands.ts';

/** Every command, in the order of the toolbar and the palette. */
export const COMMANDS: readonly Command[] = [
  ...EDIT_MODE_COMMANDS,
  panTool,
  ...SELECT_COMMANDS,
  ...ADD_COMMANDS,
  ...VERTEX_COMMANDS,
  ...SELECTED_FEATURE_COMMANDS,
  ...HISTORY_COMMANDS,
];
