import {
  addTopologicalPoints,
  avoidIntersections,
  centroid,
  hasArcs,
  makeValid,
  segmentizeWithinLimit,
  simplify,
  smooth,
  snapToGrid,
} from '@metes/geometry';
import { refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { proposeShapes } from '../feature-changes.ts';
import { throughPlane } from '../plane.ts';
import { geometryArgument, planeArgument, positionArgument, positiveArgument, sizeArgument } from './arguments.ts';
import { defineTool, planeFor } from './tool-record.ts';

/** A list of tolerances has one for each feature. */
export const simplifyTool = defineTool({
  id: 'simplify',
  forms: [
    z.object({
      method: z.enum(['distance', 'visvalingam', 'snapToGrid']),
      tolerance: z.union([sizeArgument, z.array(sizeArgument)]),
      plane: planeArgument,
    }),
  ],
  propose(input) {
    const { layer, features, args } = input;
    const tolerances = Array.isArray(args.tolerance) ? args.tolerance : features.map(() => args.tolerance as number);
    if (tolerances.length !== features.length) return refuse('bad_argument.tolerances');
    const toleranceOf = new Map(features.map((feature, at) => [feature, tolerances[at]]));
    return proposeShapes(
      'Simplify features',
      layer,
      features,
      (geometry, feature) =>
        throughPlane(planeFor(input, centroid(geometry)), geometry, (flat) =>
          simplify(flat, args.method, toleranceOf.get(feature) ?? 0),
        ),
      (geometry) => refuse(hasArcs(geometry) ? 'unchanged.arcs' : 'unchanged.tolerance'),
    );
  },
});

export const smoothTool = defineTool({
  id: 'smooth',
  forms: [z.object({ iterations: z.int().check(z.gte(0)), offset: z.number().check(z.gte(0), z.lte(0.5)) })],
  propose: ({ layer, features, args }) =>
    proposeShapes(
      'Smooth features',
      layer,
      features,
      (geometry) => smooth(geometry, args.iterations, args.offset),
      (geometry) => refuse(hasArcs(geometry) ? 'unchanged.smooth' : 'unchanged.shape'),
    ),
});

export const snapToGridTool = defineTool({
  id: 'snapToGrid',
  forms: [z.object({ spacing: positiveArgument })],
  propose: ({ layer, features, args }) =>
    proposeShapes('Snap points to grid', layer, features, (geometry) => snapToGrid(geometry, args.spacing)),
});

export const segmentizeTool = defineTool({
  id: 'segmentize',
  forms: [z.object({ maxAngle: z.number().check(z.gte(0.001)) })],
  propose: ({ layer, features, args }) =>
    proposeShapes('Segmentize', layer, features, (geometry) => segmentizeWithinLimit(geometry, args.maxAngle)),
});

export const makeValidTool = defineTool({
  id: 'makeValid',
  forms: [z.object({})],
  propose: ({ layer, features }) => proposeShapes('Fix geometries', layer, features, makeValid),
});

export const avoidIntersectionsTool = defineTool({
  id: 'avoidIntersections',
  forms: [z.object({ others: z.array(geometryArgument) })],
  propose({ layer, features, args, read }) {
    const others = args.others.map((other, at) => read(other, `others.${at}`));
    return proposeShapes('Avoid overlap', layer, features, (geometry) => avoidIntersections(geometry, others));
  },
});

export const addTopologicalPointsTool = defineTool({
  id: 'addTopologicalPoints',
  forms: [z.object({ points: z.array(positionArgument) })],
  propose: ({ layer, features, args }) =>
    proposeShapes('Add topological points', layer, features, (geometry) => addTopologicalPoints(geometry, args.points)),
});
