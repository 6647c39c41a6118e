import { changesTo, changesUnlessRefused } from '@metes/edits/feature-changes';
import { lineEndsOf } from '@metes/edits/line-ends';
import type { Proposal, ProposedChange } from '@metes/edits/proposal';
import type { Surroundings } from '@metes/edits/surroundings';
import {
  addTopologicalPoints,
  type Box,
  bounds,
  boxAround,
  difference,
  equalGeometries,
  fromParts,
  type Geometry,
  length,
  makeValid,
  merge,
  moveVertex,
  type Position,
  samePlace,
  vertexAt,
  withParts,
} from '@metes/geometry';
import { defaultProperties, type FeatureId, type Layer } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { junctionFor } from './dangles.ts';
import { type CheckRules, type Finding, indexOf, inLayerUnits, isPolygonal, isShaped, type Shaped } from './finding.ts';
import { withSliverValues } from './merge-sliver.ts';

/** One way to mend a finding. It works from the features as they are when it is taken. */
export interface Fix {
  readonly label: string;
  /** What must be loaded first, in the layer's CRS. */
  readonly box: Box;
  propose(surroundings: Surroundings): Proposal | Refusal;
}

type Mend = (features: readonly Shaped[], surroundings: Surroundings) => readonly ProposedChange[] | Refusal;

/** A dead end is connected from this many times as far as a near miss is reported. */
const CONNECTING_REACHES = 25;
const GONE = refuse('gone.finding');

/** The polygon that shares the most of `shape`'s outline takes it in. */
function absorbed(layer: Layer, shape: Geometry, candidates: readonly Shaped[]): ProposedChange[] | Refusal {
  const unions = candidates.filter(isPolygonal).flatMap((feature) => {
    const union = merge([feature.geometry, shape]);
    if (isRefusal(union) || union.parts.length > feature.geometry.parts.length) return [];
    return [{ feature, union, shared: length(feature.geometry) + length(shape) - length(union) }];
  });
  const [best] = unions.sort((a, b) => b.shared - a.shared);
  return best ? changesTo(layer, best.feature, best.union) : refuse('no_neighbour.polygon');
}

function withoutPart(layer: Layer, feature: Shaped, part: Geometry): ProposedChange[] | Refusal {
  const rest = feature.geometry.parts.filter(
    (each) => !equalGeometries(fromParts([each], part.layout), fromParts(part.parts, part.layout)),
  );
  if (rest.length === feature.geometry.parts.length) return GONE;
  return rest.length > 0
    ? changesTo(layer, feature, withParts(feature.geometry, rest))
    : [{ op: 'delete', layer: layer.id, id: feature.id }];
}

function connected(
  layer: Layer,
  feature: Shaped,
  place: Position,
  others: readonly Shaped[],
  reach: number,
): ProposedChange[] | Refusal {
  const end = lineEndsOf(feature.geometry).find(({ position }) => samePlace(position, place));
  const junction = end && junctionFor(feature, end, indexOf(others), reach);
  if (!end) return GONE;
  if (!junction) return refuse('no_neighbour.line');
  const to: Position = [junction.position[0], junction.position[1]];
  const moved = changesUnlessRefused(layer, feature, moveVertex(feature.geometry, end.vertex, to));
  const noded = addTopologicalPoints(junction.key.geometry, [to], reach * 1e-7);
  return isRefusal(moved) || isRefusal(noded) ? moved : [...moved, ...changesTo(layer, junction.key, noded)];
}

/** The likeliest comes first: of two features, the one that `isEdited` gives way, or else the later. */
export function fixesFor(
  rules: CheckRules,
  { kind, ids, shape }: Finding,
  nameOf: (id: FeatureId) => string,
  isEdited: (id: FeatureId) => boolean,
): Fix[] {
  const culprits = ids.length > 1 && isEdited(ids[0]) && !isEdited(ids[1]) ? [0, 1] : [1, 0];
  const { layer } = rules;
  const own = bounds(shape) as Box;
  const place = vertexAt(shape, 0) as Position;
  const around = (surroundings: Surroundings, box: Box): Shaped[] =>
    surroundings.featuresIn(layer, box).filter(isShaped);
  const fix = (label: string, mend: Mend, box = own): Fix => ({
    label,
    box,
    propose(surroundings) {
      const features = ids.flatMap((id) => surroundings.feature({ layer: layer.id, id }) ?? []).filter(isShaped);
      const changes = features.length === ids.length ? mend(features, surroundings) : GONE;
      return isRefusal(changes)
        ? changes
        : { label, changes: changes.map((change) => (change.op === 'delete' ? change : { ...change, exact: true })) };
    },
  });
  const deletion = (at: number): Fix =>
    fix(`Delete ${nameOf(ids[at])}`, (features) => [{ op: 'delete', layer: layer.id, id: features[at].id }]);
  const clipping = (at: number): Fix =>
    fix(`Cut it out of ${nameOf(ids[at])}`, (features) => {
      const rest = difference(features[at].geometry, [features[1 - at].geometry]);
      return changesUnlessRefused(layer, features[at], rest ?? refuse('nothing_left.covered'));
    });

  switch (kind) {
    case 'invalid':
      return [
        fix('Repair the geometry', ([feature]) =>
          changesUnlessRefused(layer, feature, makeValid(feature.geometry) ?? refuse('nothing_left.repair')),
        ),
        deletion(0),
      ];
    case 'duplicate':
      return culprits.map(deletion);
    case 'overlap':
      return culprits.map(clipping);
    case 'gap':
      return [
        fix('Add it to the neighbour with the longest shared edge', (features) => absorbed(layer, shape, features)),
        fix('Fill it with a new feature', () => [
          { op: 'insert', layer: layer.id, geometry: shape, properties: defaultProperties(layer.fields) },
        ]),
      ];
    case 'sliver':
      return [
        fix('Merge it into the neighbour with the longest shared edge', ([feature], surroundings) => {
          const removed = withoutPart(layer, feature, shape);
          const neighbours = around(surroundings, own).filter(({ id }) => id !== feature.id);
          const grown = absorbed(layer, shape, neighbours);
          if (isRefusal(removed)) return removed;
          if (isRefusal(grown)) return grown;
          const taker = neighbours.find(({ id }) => id === grown[0].id) as Shaped;
          const valued = withSliverValues(layer, shape, [feature, removed[0]], [taker, grown[0]]);
          return [...valued, ...removed.slice(1), ...grown.slice(1)];
        }),
        fix('Delete the sliver', ([feature]) => withoutPart(layer, feature, shape)),
      ];
    case 'dangle': {
      const reach = inLayerUnits(rules, place, rules.dangleReach * CONNECTING_REACHES);
      const box = boxAround(place, reach);
      return [
        fix(
          'Connect it to the nearest line',
          ([feature], surroundings) => connected(layer, feature, place, around(surroundings, box), reach),
          box,
        ),
        deletion(0),
      ];
    }
  }
}
