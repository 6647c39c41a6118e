import { type Command, panTool } from '@metes/editor';
import { ADD_COMMANDS } from './add/add-feature.ts';
import { CLIPBOARD_COMMANDS } from './clipboard/clipboard-commands.ts';
import { CURRENT_EDITS_COMMANDS } from './editing/current-edits.ts';
import { EDIT_MODE_COMMANDS } from './editing/edit-mode.ts';
import { HISTORY_COMMANDS } from './editing/history.ts';
import { MULTI_EDIT_COMMAND } from './editing/multi-edit.ts';
import { SELECTED_FEATURE_COMMANDS } from './editing/selected-features.ts';
import { MEASURE_COMMANDS } from './measure/measure.ts';
import { CAD_COMMANDS } from './precision/cad-commands.ts';
import { SNAPPING_COMMANDS } from './precision/snapping-commands.ts';
import { PROCESSING_COMMANDS } from './processing/processing-commands.ts';
import { CORNER_COMMANDS } from './reshape/corners.ts';
import { MERGE_COMMANDS } from './reshape/merge.ts';
import { OFFSET_CURVE_COMMAND } from './reshape/offset-curve.ts';
import { PART_COMMANDS } from './reshape/parts.ts';
import { RING_COMMANDS } from './reshape/rings.ts';
import { SIMPLIFY_COMMAND } from './reshape/simplify.ts';
import { SPLIT_AND_RESHAPE_COMMANDS } from './reshape/split-and-reshape.ts';
import { TRIM_EXTEND_COMMAND } from './reshape/trim-extend.ts';
import { SELECT_COMMANDS } from './select/select-features.ts';
import { SHAPE_COMMANDS } from './shapes/shape-commands.ts';
import { COPY_ALONG_COMMAND } from './transform/copy-along.ts';
import { MOVE_COMMANDS } from './transform/move-features.ts';
import { POINT_SYMBOL_COMMANDS } from './transform/point-symbols.ts';
import { ROTATE_AND_SCALE_COMMANDS } from './transform/rotate-and-scale.ts';
import { VERTEX_COMMANDS } from './vertex/vertex-commands.ts';

/** Every command, in the order of the toolbar and the palette. */
export const COMMANDS: readonly Command[] = [
  ...EDIT_MODE_COMMANDS,
  panTool,
  ...SELECT_COMMANDS,
  ...MEASURE_COMMANDS,
  ...ADD_COMMANDS,
  ...SHAPE_COMMANDS,
  ...VERTEX_COMMANDS,
  ...MOVE_COMMANDS,
  ...ROTATE_AND_SCALE_COMMANDS,
  COPY_ALONG_COMMAND,
  ...POINT_SYMBOL_COMMANDS,
  ...SPLIT_AND_RESHAPE_COMMANDS,
  ...MERGE_COMMANDS,
  OFFSET_CURVE_COMMAND,
  TRIM_EXTEND_COMMAND,
  ...CORNER_COMMANDS,
  SIMPLIFY_COMMAND,
  ...RING_COMMANDS,
  ...PART_COMMANDS,
  ...SELECTED_FEATURE_COMMANDS,
  MULTI_EDIT_COMMAND,
  ...CLIPBOARD_COMMANDS,
  ...PROCESSING_COMMANDS,
  ...CURRENT_EDITS_COMMANDS,
  ...HISTORY_COMMANDS,
  ...SNAPPING_COMMANDS,
  ...CAD_COMMANDS,
];

export { BREACH_NAMES, checkOptions, isGeneral } from './checks/check-options.ts';
export { Checker, MOST_FINDINGS, stopsSave } from './checks/checker.ts';
export type { Finding } from './checks/recheck.ts';
export { describeUnsaved } from './editing/edit-mode.ts';
export { ownSteps, stepTo } from './editing/step-to.ts';
export { CAD_FIELD_NAMES, hasCadField, toggleLock } from './precision/cad-commands.ts';
export { holds, NO_LAYER } from './requirements.ts';
export { arcAt, setOrdinate, setRadius } from './vertex/vertex-actions.ts';
export { activeVertexTool } from './vertex/vertex-commands.ts';
export { coordinateDecimals } from './vertex/vertex-overlays.ts';
export { groupOf } from './vertex/vertex-selection.ts';
export type { VertexTool } from './vertex/vertex-tool.ts';
export { PROCESSING_COMMANDS };
