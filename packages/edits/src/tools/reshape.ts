import { type Geometry, type Position, reshape, samePlace } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import * as z from 'zod/mini';
import { changesTo, proposeEach, proposeShapes } from '../feature-changes.ts';
import { lineEndsOf } from '../line-ends.ts';
import type { Proposal, ProposedChange } from '../proposal.ts';
import { flagArgument, geometryArgument, toleranceArgument } from './arguments.ts';
import { drawnOnFeatures, featuresUnder } from './drawn.ts';
import { defineTool } from './tool-record.ts';

const LABEL = 'Reshape features';

function lineEnds(geometry: Geometry): Position[] {
  return lineEndsOf(geometry).map(({ position }) => position);
}

/** A line that only ends where the stroke does is extended, but not by a stroke that reshapes another feature. */
function reshapeOrExtendOne(layer: Layer, features: readonly Feature[], stroke: Geometry): Proposal | Refusal {
  const tips = lineEnds(stroke);
  const extensions: { changes: ProposedChange[]; fromStart: boolean }[] = [];
  const missed = refuse('too_few_crossings.any_outline');
  const reshapeOne = (geometry: Geometry, feature: Feature): ProposedChange[] | Refusal => {
    const result = reshape(geometry, stroke);
    if (isRefusal(result)) return result;
    const changes = changesTo(layer, feature, result);
    const before = lineEnds(geometry);
    const gained = lineEnds(result).find((end) => !before.some((old) => samePlace(old, end)));
    if (!gained || !tips.some((tip) => samePlace(tip, gained))) return changes;
    extensions.push({ changes, fromStart: samePlace(gained, tips[1]) });
    return missed;
  };
  const proposal = proposeEach(LABEL, features, reshapeOne, missed);
  if (!isRefusal(proposal) || proposal.code !== missed.code || extensions.length === 0) return proposal;
  const meant = extensions.length > 1 ? extensions.filter(({ fromStart }) => fromStart) : extensions;
  return meant.length === 1 ? { label: 'Extend line', changes: meant[0].changes } : refuse('several_lines');
}

export const reshapeTool = defineTool({
  id: 'reshape',
  forms: [z.object({ line: geometryArgument, extendOne: flagArgument, boundaryTolerance: toleranceArgument })],
  propose(input) {
    const { layer, args } = input;
    const stroke = drawnOnFeatures(input, args.line, 'line');
    const features = featuresUnder(input, stroke);
    if (args.extendOne) return reshapeOrExtendOne(layer, features, stroke);
    return proposeShapes(LABEL, layer, features, (geometry) => reshape(geometry, stroke));
  },
});
