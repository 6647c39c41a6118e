import { centroid, rotate, translate } from '@metes/geometry';
import * as z from 'zod/mini';
import { proposeShapes } from '../feature-changes.ts';
import { throughPlane } from '../plane.ts';
import { carried, centerOf } from '../transform-features.ts';
import { flagArgument, numberArgument, planeArgument, positionArgument } from './arguments.ts';
import { defineTool, planeFor, validUnlessAllowed } from './tool-record.ts';

export const translateTool = defineTool({
  id: 'translate',
  keepsVertices: true,
  forms: [
    z.object({ dx: numberArgument, dy: numberArgument, allowInvalid: flagArgument }),
    z.object({ from: positionArgument, to: positionArgument, allowInvalid: flagArgument }),
  ],
  propose(input) {
    const { layer, features, args } = input;
    return proposeShapes('Move features', layer, features, (geometry) => {
      const moved = 'from' in args ? carried(geometry, args.from, args.to) : translate(geometry, args.dx, args.dy);
      return validUnlessAllowed(input, geometry, moved);
    });
  },
});

/** Clockwise. Without a `center` they turn about their common centroid, or with `separately` each about its own. */
export const rotateTool = defineTool({
  id: 'rotate',
  keepsVertices: true,
  forms: [
    z.object({
      angle: numberArgument,
      center: z.optional(positionArgument),
      separately: flagArgument,
      plane: planeArgument,
      allowInvalid: flagArgument,
    }),
  ],
  propose(input) {
    const { layer, features, args } = input;
    const common = args.center ?? (features.length > 1 && !args.separately ? centerOf(features) : null);
    return proposeShapes('Rotate features', layer, features, (geometry) => {
      const center = common ?? centroid(geometry);
      const plane = planeFor(input, center);
      const turned = throughPlane(plane, geometry, (flat) => rotate(flat, args.angle, center && plane.to(center)));
      return validUnlessAllowed(input, geometry, turned);
    });
  },
});
