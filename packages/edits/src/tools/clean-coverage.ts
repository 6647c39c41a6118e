import { type Box, bounds, cleanCoverage, type Geometry } from '@metes/geometry';
import { boundsOfFeatures, counted, type Feature } from '@metes/model';
import { isRefusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { changesTo } from '../feature-changes.ts';
import { onPlane, wayBack } from '../plane.ts';
import type { ProposedChange } from '../proposal.ts';
import { hasPolygon } from '../tolerance.ts';
import { planeArgument, sizeArgument } from './arguments.ts';
import { defineTool, planeFor, type ToolInput } from './tool-record.ts';

type Shaped = Feature & { readonly geometry: Geometry };

function polygonsAmong(features: readonly Feature[]): Shaped[] {
  return features.filter((feature): feature is Shaped => hasPolygon(feature.geometry));
}

function boxesOf({ features }: ToolInput<unknown>): Box[] {
  return polygonsAmong(features).map(({ geometry }) => bounds(geometry) as Box);
}

/** The other polygons of the layer, which keep what they share with these. */
function neighboursOf(input: ToolInput<unknown>): Geometry[] {
  const { layer, features, surroundings } = input;
  const named = new Set(features.map(({ id }) => id));
  const near = boxesOf(input).flatMap((box) => surroundings.featuresIn(layer, box));
  const others = new Map(near.filter(({ id }) => !named.has(id)).map((feature) => [feature.id, feature]));
  return polygonsAmong([...others.values()]).map(({ geometry }) => geometry);
}

export const cleanCoverageTool = defineTool({
  id: 'cleanCoverage',
  forms: [z.object({ tolerance: sizeArgument, plane: planeArgument })],
  reads: (input) => boxesOf(input).map((box) => ({ layer: input.layer.id, box })),
  propose(input) {
    const { layer, args } = input;
    const features = polygonsAmong(input.features);
    const box = boundsOfFeatures(features);
    if (!box) return refuse('wrong_geometry_kind.coverage');
    const plane = planeFor(input, [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2]);
    const shapes = features.map(({ geometry }) => geometry);
    const flat = shapes.map((shape) => onPlane(plane, shape));
    const neighbours = neighboursOf(input).map((shape) => onPlane(plane, shape));
    const clean = cleanCoverage(flat, args.tolerance, neighbours);
    if (isRefusal(clean)) return clean;
    const back = wayBack(plane, shapes);
    const changes = features
      .flatMap((feature, at) => (clean[at] === flat[at] ? [] : changesTo(layer, feature, back(clean[at]))))
      .map((change): ProposedChange => (change.op === 'delete' ? change : { ...change, exact: true }));
    if (changes.length > 0) return { label: `Clean coverage (${counted(changes.length, 'feature')})`, changes };
    const [{ id, geometry }] = features;
    const whyIdle = refuse('unchanged.coverage');
    return { label: 'Clean coverage', changes: [{ op: 'update', layer: layer.id, id, geometry, whyIdle }] };
  },
});
