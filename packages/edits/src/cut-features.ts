import {
  addTopologicalPoints,
  type Geometry,
  intersects,
  isRefusal,
  type Position,
  type Refusal,
  refuse,
  reshape,
  samePlace,
  splitFeatures,
  splitParts,
} from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { lineEndsOf } from './checks/dangles.ts';
import { changesTo, type Outcome, proposeEach, proposeShapes } from './feature-changes.ts';
import type { Proposal, ProposedChange } from './proposal.ts';

const NOTHING_CUT = refuse('nothing_cut', 'Nothing was cut through. Draw the line right across the feature.');

function metBy(stroke: Geometry, features: readonly Feature[]): Feature[] {
  return features.filter(({ geometry }) => geometry && intersects(geometry, stroke));
}

/** The kernel cuts at a point only where there is a vertex. */
function withVertexAt(geometry: Geometry, blade: Geometry): Geometry {
  const [{ kind, paths }] = blade.parts;
  const noded = kind === 'point' && addTopologicalPoints(geometry, paths[0].points);
  return noded && !isRefusal(noded) ? noded : geometry;
}

/** `blade` is a line, or a point on a line. The largest piece keeps the key. */
export function proposeSplit(layer: Layer, features: readonly Feature[], blade: Geometry): Proposal | Refusal {
  const cut = (geometry: Geometry): Outcome => splitFeatures(withVertexAt(geometry, blade), blade);
  return proposeShapes('Split features', layer, metBy(blade, features), cut, NOTHING_CUT);
}

export function proposeSplitParts(layer: Layer, features: readonly Feature[], blade: Geometry): Proposal | Refusal {
  const cut = (geometry: Geometry): Outcome => splitParts(withVertexAt(geometry, blade), blade);
  return proposeShapes('Split parts', layer, metBy(blade, features), cut, NOTHING_CUT);
}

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
    const [changes, before] = [changesTo(layer, feature, result), lineEnds(geometry)];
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
