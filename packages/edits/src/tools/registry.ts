import type * as z from 'zod/mini';
import { addFeatureTool } from './add-feature.ts';
import {
  addTopologicalPointsTool,
  avoidIntersectionsTool,
  makeValidTool,
  segmentizeTool,
  simplifyTool,
  smoothTool,
  snapToGridTool,
} from './clean.ts';
import { cleanCoverageTool } from './clean-coverage.ts';
import { mergeTool } from './merge.ts';
import { offsetCurveTool } from './offset-curve.ts';
import { addPartTool, deletePartTool } from './parts.ts';
import { reshapeTool } from './reshape.ts';
import { addRingTool, deleteRingTool, fillRingTool } from './rings.ts';
import { splitFeaturesTool, splitPartsTool } from './split.ts';
import { rotateTool, translateTool } from './transform.ts';
import { trimExtendTool } from './trim-extend.ts';
import { deleteVertexTool, insertVertexTool, moveVertexTool } from './vertices.ts';

/** In the order of the manual. */
export const TOOLS = [
  reshapeTool,
  splitFeaturesTool,
  splitPartsTool,
  addRingTool,
  fillRingTool,
  deleteRingTool,
  addPartTool,
  deletePartTool,
  mergeTool,
  translateTool,
  rotateTool,
  simplifyTool,
  smoothTool,
  offsetCurveTool,
  avoidIntersectionsTool,
  addTopologicalPointsTool,
  moveVertexTool,
  insertVertexTool,
  deleteVertexTool,
  snapToGridTool,
  segmentizeTool,
  trimExtendTool,
  makeValidTool,
  cleanCoverageTool,
] as const;

/** With those that only the editor has. */
export const ALL_TOOLS = [...TOOLS, addFeatureTool] as const;

type AnyTool = (typeof ALL_TOOLS)[number];

export type ToolName = AnyTool['id'];

export type ToolArguments<Name extends ToolName> = z.input<Extract<AnyTool, { id: Name }>['forms'][number]>;
