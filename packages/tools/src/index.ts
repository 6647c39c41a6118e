import { type Command, panTool } from '@metes/editor';
import { ADD_COMMANDS } from './add/add-feature.ts';
import { CLIPBOARD_COMMANDS } from './clipboard/clipboard-commands.ts';
import { CURRENT_EDITS_COMMANDS } from './editing/current-edits.ts';
import { EDIT_MODE_COMMANDS } from './editing/edit-mode.ts';
import { HISTORY_COMMANDS } from './editing/history.ts';
import { MULTI_EDIT_COMMAND } from './editing/multi-edit.ts';
import { SELECTED_FEATURE_COMMANDS } from './editing/selected-features.ts';
import { CAD_COMMANDS } from './precision/cad-commands.ts';
import { SNAPPING_COMMANDS } from './precision/snapping-commands.ts';
import { SELECT_COMMANDS } from './select/select-features.ts';
import { SHAPE_COMMANDS } from './shapes/shape-commands.ts';
import { VERTEX_COMMANDS } from './vertex/vertex-commands.ts';

/** Every command, in the order of the toolbar and the palette. */
export const COMMANDS: readonly Command[] = [
  ...EDIT_MODE_COMMANDS,
  panTool,
  ...SELECT_COMMANDS,
  ...ADD_COMMANDS,
  ...SHAPE_COMMANDS,
  ...VERTEX_COMMANDS,
  ...SELECTED_FEATURE_COMMANDS,
  MULTI_EDIT_COMMAND,
  ...CLIPBOARD_COMMANDS,
  ...CURRENT_EDITS_COMMANDS,
  ...HISTORY_COMMANDS,
  ...SNAPPING_COMMANDS,
  ...CAD_COMMANDS,
];

export { ownSteps, stepTo } from './editing/step-to.ts';
export { CAD_FIELD_NAMES, hasCadField, toggleLock } from './precision/cad-commands.ts';
export { holds } from './requirements.ts';
export { arcAt, setOrdinate, setRadius } from './vertex/vertex-actions.ts';
export { activeVertexTool } from './vertex/vertex-commands.ts';
export { coordinateDecimals } from './vertex/vertex-overlays.ts';
export { groupOf } from './vertex/vertex-selection.ts';
export type { VertexTool } from './vertex/vertex-tool.ts';
