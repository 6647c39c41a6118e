import type { Geometry } from '@metes/geometry';
import type { Feature } from '@metes/model';
import { metBy } from '../feature-changes.ts';
import { hasPolygon, ledAlong, type Tolerance, touchedBy } from '../tolerance.ts';
import type { GeometryArgument } from './arguments.ts';
import type { ToolInput } from './tool-record.ts';

type DrawingInput = ToolInput<{ readonly boundaryTolerance?: Tolerance }>;

/** What someone drew, exactly on the outlines of the features wherever it comes within the tolerance. */
export function drawnOnFeatures(
  { args, features, read }: DrawingInput,
  value: GeometryArgument,
  name: string,
): Geometry {
  const drawn = read(value, name);
  const outlines = features.map(({ geometry }) => geometry);
  return args.boundaryTolerance ? ledAlong(drawn, outlines, args.boundaryTolerance) : drawn;
}

/** With a tolerance, a stroke is meant only for the features that it meets. */
export function featuresUnder({ args, features }: DrawingInput, stroke: Geometry): readonly Feature[] {
  return args.boundaryTolerance ? metBy(stroke, features) : features;
}

/** Where `drawn` touches an outline, both get the vertex, so that they stay together on the grid and when it is moved. */
export function pinnedTo({ args }: DrawingInput, geometry: Geometry, drawn: Geometry): Geometry {
  return args.boundaryTolerance && hasPolygon(geometry) ? touchedBy(geometry, drawn) : geometry;
}
