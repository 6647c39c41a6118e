import {
  centroid,
  distance,
  type Geometry,
  leastBy,
  nearestOnSegment,
  offsetCurve,
  type Position,
  segmentsOf,
} from '@metes/geometry';
import * as z from 'zod/mini';
import { proposeShapes } from '../feature-changes.ts';
import { type Curve, curveAt, shapeOfCurve, withOffset } from '../offset-features.ts';
import { throughPlane } from '../plane.ts';
import { numberArgument, planeArgument, positionArgument, positiveArgument } from './arguments.ts';
import { defineTool, planeFor } from './tool-record.ts';

/** The line or ring that comes nearest to `place`. */
function nearestCurve(geometry: Geometry, place: Position): Curve {
  const nearest = leastBy(segmentsOf(geometry), (segment) => distance(nearestOnSegment(segment, place), place));
  return curveAt(geometry, nearest?.index ?? 0);
}

/** With `at`, only the line or ring at that place moves. */
export const offsetCurveTool = defineTool({
  id: 'offsetCurve',
  forms: [
    z.object({
      distance: numberArgument,
      join: z.optional(z.enum(['round', 'mitre', 'bevel'])),
      mitreLimit: z.optional(positiveArgument),
      quadrantSegments: z.optional(z.int().check(z.gte(1), z.lte(1000))),
      at: z.optional(positionArgument),
      plane: planeArgument,
    }),
  ],
  propose(input) {
    const { layer, features, args } = input;
    return proposeShapes('Offset curve', layer, features, (geometry) => {
      const curve = args.at && geometry.parts.length > 0 ? nearestCurve(geometry, args.at) : undefined;
      const plane = planeFor(input, centroid(curve ? shapeOfCurve(geometry, curve) : geometry));
      return throughPlane(plane, geometry, (flat) =>
        curve ? withOffset(flat, curve, args) : offsetCurve(flat, args.distance, args),
      );
    });
  },
});
