import { addPart, deletePart } from '@metes/geometry';
import { isRefusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { changesTo, proposeShapes } from '../feature-changes.ts';
import { addPartRefusal } from '../parts.ts';
import { geometryArgument, positionArgument, sizeArgument, toleranceArgument } from './arguments.ts';
import { drawnOnFeatures, pinnedTo } from './drawn.ts';
import { defineTool } from './tool-record.ts';

/** It also gives a geometry to a feature that has none. */
export const addPartTool = defineTool({
  id: 'addPart',
  forms: [z.object({ part: geometryArgument, boundaryTolerance: toleranceArgument })],
  propose(input) {
    const { layer, features, args } = input;
    if (features.length !== 1) return refuse('too_many_features');
    const [feature] = features;
    const refusal = addPartRefusal(layer, feature);
    if (refusal) return refusal;
    const part = drawnOnFeatures(input, args.part, 'part');
    const result = addPart(feature.geometry && pinnedTo(input, feature.geometry, part), part);
    return isRefusal(result) ? result : { label: 'Add part', changes: changesTo(layer, feature, result) };
  },
});

/** A feature that loses its last part stays, without a geometry. */
export const deletePartTool = defineTool({
  id: 'deletePart',
  forms: [z.object({ point: positionArgument, tolerance: z.optional(sizeArgument) })],
  propose: ({ layer, features, args }) =>
    proposeShapes('Delete part', layer, features, (geometry) => deletePart(geometry, args.point, args.tolerance)),
});
