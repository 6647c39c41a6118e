import { type Geometry, splitFeatures, splitParts, withLayout } from '@metes/geometry';
import { type Refusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { holdsSeveralParts, type Outcome, proposeShapes } from '../feature-changes.ts';
import type { Proposal } from '../proposal.ts';
import { touchedBy } from '../tolerance.ts';
import { geometryArgument, toleranceArgument } from './arguments.ts';
import { drawnOnFeatures, featuresUnder } from './drawn.ts';
import { defineTool, type ToolInput } from './tool-record.ts';

/*
 * Splitting cuts features along a blade, and merging is its inverse. The largest piece keeps the key, and each other piece
 * is a new feature whose values follow the fields' split policies:
 *
 *   +--------:---+        +--------+---+
 *   |   7    :   |   →    |   7    |new|
 *   +--------:---+        +--------+---+
 */

const form = z.object({ blade: geometryArgument, boundaryTolerance: toleranceArgument });

function proposeCut(
  input: ToolInput<z.infer<typeof form>>,
  label: string,
  split: (geometry: Geometry, blade: Geometry) => Outcome,
): Proposal | Refusal {
  const { layer, args } = input;
  const drawn = drawnOnFeatures(input, args.blade, 'blade');
  const blade = args.boundaryTolerance ? withLayout(drawn, 'XY') : drawn;
  const features = featuresUnder(input, blade);
  if (features.length === 0) return refuse('nothing_cut');
  // The kernel cuts at a point only where there is a vertex.
  const needsVertex = args.boundaryTolerance && blade.parts[0].kind === 'point';
  return proposeShapes(label, layer, features, (geometry) =>
    split(needsVertex ? touchedBy(geometry, blade) : geometry, blade),
  );
}

export const splitFeaturesTool = defineTool({
  id: 'splitFeatures',
  forms: [form],
  propose: (input) => proposeCut(input, 'Split features', splitFeatures),
});

export const splitPartsTool = defineTool({
  id: 'splitParts',
  forms: [form],
  propose: (input) =>
    holdsSeveralParts(input.layer)
      ? proposeCut(input, 'Split parts', splitParts)
      : refuse('single_part_layer.split_tool', { layer: input.layer.name }),
});
