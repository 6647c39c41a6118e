import { changesTo, changesUnlessRefused, largestFirst } from '@metes/edits/feature-changes';
import { makeValid } from '@metes/geometry';
import { equalValues, propertyOf, type RuleType } from '@metes/model';
import { refuse } from '@metes/refusals';
import { featuresOf } from '../breach.ts';
import { containsOneFixes, cuttingBack, gapFixes, overlapFixes, sliverFixes } from './area-fixes.ts';
import { culprits, deletion, type Fix, type FixContext, fix } from './fix.ts';
import { addingPoint, connecting, movingOnto, snappingOnto, splittingAtCrossing } from './line-fixes.ts';

function twinFixes(context: FixContext): Fix[] {
  const { binding, breach, nameOf, isUnattended } = context;
  const compared = binding.layer.fields.filter(({ unique, readOnly }) => !unique && !readOnly);
  return culprits(context).map((at) => {
    const doomed = featuresOf(breach)[at];
    return fix(context, `Delete ${nameOf(doomed)}`, ({ features: [first, second] }) => {
      const differing = compared.find(
        ({ name }) => !equalValues(propertyOf(first.properties, name), propertyOf(second.properties, name)),
      );
      return isUnattended && differing
        ? refuse('unchanged.twins', { field: differing.name })
        : [{ op: 'delete', ...doomed }];
    });
  });
}

function insideFixes(context: FixContext): Fix[] {
  const { binding, breach } = context;
  const { kind } = breach.shape.parts[0];
  if (kind === 'polygon') return [cuttingBack(context), ...deletion(context, 0)];
  const onto =
    kind === 'point'
      ? movingOnto(context, 'segment', `Move it onto the edge of ${binding.other.name}`)
      : snappingOnto(context);
  return [onto, ...deletion(context, 0)];
}

const FIXES: Readonly<Record<RuleType, (context: FixContext) => Fix[]>> = {
  noOverlap: overlapFixes,
  noGaps: gapFixes,
  noDuplicates: twinFixes,
  noSlivers: sliverFixes,
  within: insideFixes,
  coveredBy: insideFixes,
  containsOne: containsOneFixes,
  singlePart: (context) => [
    fix(context, 'Make a feature of each part', ({ features: [feature] }) =>
      changesTo(context.binding.layer, feature, largestFirst(feature.geometry)),
    ),
  ],
  valid: (context) => [
    fix(context, 'Repair the geometry', ({ features: [feature] }) =>
      changesUnlessRefused(
        context.binding.layer,
        feature,
        makeValid(feature.geometry) ?? refuse('nothing_left.repair'),
      ),
    ),
    ...deletion(context, 0),
  ],
  boundaryOn: (context) => [snappingOnto(context)],
  onLine: (context) => [movingOnto(context, 'segment', 'Move it onto the nearest line'), ...deletion(context, 0)],
  endsOn: (context) => [movingOnto(context, 'vertex', 'Move the end to the nearest point'), ...addingPoint(context)],
  noDangles: (context) => [connecting(context), ...deletion(context, 0)],
  noCrossings: (context) => [splittingAtCrossing(context)],
};

/** The likeliest comes first. */
export function fixesFor(context: FixContext): Fix[] {
  return FIXES[context.breach.rule.type](context);
}
