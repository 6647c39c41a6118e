import { type Geometry, type Refusal, refuse, splitFeatures, splitParts } from '@metes/geometry';
import type { Feature, Layer } from '@metes/model';
import { metBy, type Outcome, proposeShapes } from './feature-changes.ts';
import type { Proposal } from './proposal.ts';
import { touchedBy } from './tolerance.ts';

const NOTHING_CUT = refuse('nothing_cut', 'Nothing was cut through. Draw the line right across the feature.');

/** The kernel cuts at a point only where there is a vertex. */
function withVertexAt(geometry: Geometry, blade: Geometry): Geometry {
  return blade.parts[0].kind === 'point' ? touchedBy(geometry, blade) : geometry;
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
