import { changesTo, changesUnlessRefused } from '@metes/edits/feature-changes';
import type { ProposedChange } from '@metes/edits/proposal';
import { hasPolygon } from '@metes/edits/tolerance';
import {
  area,
  difference,
  equalGeometries,
  fromParts,
  type Geometry,
  interiorPoint,
  intersection,
  leastBy,
  length,
  merge,
  point,
  withLayout,
  withParts,
} from '@metes/geometry';
import { defaultProperties, type Layer, mayHold, transformGeometry } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { featuresOf } from '../breach.ts';
import type { Shaped } from '../ground.ts';
import { boxOfFeature, culprits, deletion, type Fix, type FixContext, fix, GONE, type Site, shapesOf } from './fix.ts';
import { withSliverValues } from './merge-sliver.ts';

/** Unattended, a gap goes to a neighbour only if it is at most this share of that one. A larger one is a missing feature. */
const LARGEST_SHARE = 0.25;

/** The polygon that shares the most of `shape`'s outline takes it in. */
function absorbed(layer: Layer, shape: Geometry, candidates: readonly Shaped[]): ProposedChange[] | Refusal {
  const unions = candidates.flatMap((feature) => {
    const union = hasPolygon(feature.geometry) && merge([feature.geometry, shape]);
    if (!union || isRefusal(union) || union.parts.length > feature.geometry.parts.length) return [];
    return [{ feature, union, shared: length(feature.geometry) + length(shape) - length(union) }];
  });
  const best = leastBy(unions, ({ shared }) => -shared);
  return best ? changesTo(layer, best.feature, best.union) : refuse('no_neighbour.polygon');
}

function withoutPart(layer: Layer, feature: Shaped, part: Geometry): ProposedChange[] | Refusal {
  const isPart = (each: Geometry['parts'][number]): boolean =>
    equalGeometries(withLayout(fromParts([each], feature.geometry.layout), 'XY'), fromParts(part.parts, 'XY'));
  const rest = feature.geometry.parts.filter((each) => !isPart(each));
  if (rest.length === feature.geometry.parts.length) return GONE;
  return rest.length > 0
    ? changesTo(layer, feature, withParts(feature.geometry, rest))
    : [{ op: 'delete', layer: layer.id, id: feature.id }];
}

export function overlapFixes(context: FixContext): Fix[] {
  const { binding, breach, nameOf } = context;
  const layers = [binding.layer, binding.other];
  const all = culprits(context).map((at): Fix[] | Fix => {
    const culprit = featuresOf(breach)[at];
    const shape = layers[at].crs === binding.layer.crs && context.geometryOf(culprit);
    const isCovered = shape && area(shape) <= area(breach.shape) * (1 + 1e-9);
    if (isCovered) return deletion(context, at);
    return fix(context, `Cut it out of ${nameOf(culprit)}`, ({ features }) => {
      const obstacle = transformGeometry(features[1 - at].geometry, at === 0 ? binding.fromOther : binding.toOther);
      const rest = obstacle && difference(features[at].geometry, [obstacle]);
      return changesUnlessRefused(layers[at], features[at], rest ?? refuse('nothing_left.covered'));
    });
  });
  // Unattended, a feature that lies within another is not given a hole in that one instead.
  return context.isUnattended ? [all[0]].flat() : all.flat();
}

export function gapFixes(context: FixContext): Fix[] {
  const { binding, breach, isUnattended } = context;
  const { layer } = binding;
  const open = (site: Site): Geometry | Refusal => difference(breach.shape, shapesOf(site.own())) ?? GONE;
  const absorbing = fix(context, 'Add it to the neighbour with the longest shared edge', (site) => {
    const gap = open(site);
    if (isRefusal(gap)) return gap;
    const takers = site.own().filter(({ geometry }) => !isUnattended || area(gap) <= LARGEST_SHARE * area(geometry));
    return takers.length > 0 ? absorbed(layer, gap, takers) : refuse('no_neighbour.large_gap');
  });
  const filling = fix(context, 'Fill it with a new feature', (site) => {
    const geometry = open(site);
    const properties = defaultProperties(layer.fields);
    return isRefusal(geometry) ? geometry : [{ op: 'insert', layer: layer.id, geometry, properties }];
  });
  return [absorbing, filling];
}

export function sliverFixes(context: FixContext): Fix[] {
  const { layer } = context.binding;
  const { shape } = context.breach;
  return [
    fix(context, 'Merge it into the neighbour with the longest shared edge', ({ features: [feature], own }) => {
      const removed = withoutPart(layer, feature, shape);
      const neighbours = own().filter(({ id }) => id !== feature.id);
      const grown = absorbed(layer, shape, neighbours);
      if (isRefusal(removed)) return removed;
      if (isRefusal(grown)) return grown;
      const taker = neighbours.find(({ id }) => id === grown[0].id) as Shaped;
      const valued = withSliverValues(layer, shape, [feature, removed[0]], [taker, grown[0]]);
      return [...valued, ...removed.slice(1), ...grown.slice(1)];
    }),
    fix(context, 'Delete the sliver', ({ features: [feature] }) => withoutPart(layer, feature, shape)),
  ];
}

/** For a polygon that reaches out of those that it has to lie in. */
export function cuttingBack(context: FixContext): Fix {
  const { binding, breach } = context;
  return fix(
    context,
    `Cut off what is outside ${binding.other.name}`,
    ({ features: [feature], others }) => {
      const containers = shapesOf(others()).filter(hasPolygon);
      const groups = breach.rule.type === 'within' ? containers.map((each) => [each]) : [containers];
      const kept = groups.flatMap((group) => intersection(feature.geometry, group) ?? []);
      const best = leastBy(kept, (each) => (isRefusal(each) ? 0 : -area(each)));
      const isDrastic = best && !isRefusal(best) && area(best) < (1 - LARGEST_SHARE) * area(feature.geometry);
      if (context.isUnattended && isDrastic) return refuse('nothing_left.large_cut');
      return changesUnlessRefused(binding.layer, feature, best ?? refuse('nothing_left.outside'));
    },
    boxOfFeature(context),
  );
}

export function containsOneFixes(context: FixContext): Fix[] {
  const { binding, breach } = context;
  const { other, toOther } = binding;
  const place = breach.spot === 'none' && mayHold(other, ['point']) && interiorPoint(breach.shape);
  if (!place || context.isUnattended) return deletion(context, 0).slice(0, breach.spot === 'none' ? 1 : 0);
  const geometry = point(toOther(place));
  const properties = defaultProperties(other.fields);
  return [
    fix(context, `Add a point to ${other.name}`, () => [{ op: 'insert', layer: other.id, geometry, properties }]),
  ];
}
