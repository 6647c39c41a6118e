import { type Geometry, isRefusal, type Position, type Refusal, refuse, reshape, samePlace } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { lineEndsOf } from './checks/dangles.ts';
import { changesTo, metBy, proposeEach } from './feature-changes.ts';
import type { Proposal, ProposedChange } from './proposal.ts';

function lineEnds(geometry: Geometry): Position[] {
  return lineEndsOf(geometry).map(({ position }) => position);
}

/** A line that only ends where the stroke does is extended, but not by a stroke that reshapes another feature. */
export function proposeReshape(layer: Layer, features: readonly Feature[], stroke: Geometry): Proposal | Refusal {
  const tips = lineEnds(stroke);
  const extensions: { changes: ProposedChange[]; fromStart: boolean }[] = [];
  const missed = refuse(
    'too_few_crossings',
    'Draw a line that meets an outline twice, or that starts at the end of a line.',
  );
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
  const proposal = proposeEach('Reshape features', metBy(stroke, features), reshapeOne, missed);
  if (!isRefusal(proposal) || proposal.code !== missed.code || extensions.length === 0) return proposal;
  const meant = extensions.length > 1 ? extensions.filter(({ fromStart }) => fromStart) : extensions;
  if (meant.length === 1) return { label: 'Extend line', changes: meant[0].changes };
  return refuse('several_lines', 'Several lines end there. Select the one to extend.');
}
