import type { Proposal, ProposedChange } from '@metes/edits/proposal';
import type { Surroundings } from '@metes/edits/surroundings';
import type { Box, Geometry } from '@metes/geometry';
import { type FeatureRef, transformBox, transformGeometry } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Binding } from '../binding.ts';
import { type Breach, featuresOf } from '../breach.ts';
import { type BoxNeed, isShaped, type Shaped } from '../ground.ts';
import { boxOfShape } from '../shapes.ts';

/** One way to mend a breach. It works from the features as they are when it is taken. */
export interface Fix {
  readonly label: string;
  /** What must be loaded first, besides the features of the breach. */
  readonly needs: readonly BoxNeed[];
  propose(surroundings: Surroundings): Proposal | Refusal;
}

export interface FixContext {
  readonly binding: Binding;
  readonly breach: Breach;
  /** Nobody looks at each fix, as in "Fix all". So none reaches far, or deletes what is not there twice. */
  readonly isUnattended: boolean;
  /** In the CRS of its own layer. */
  geometryOf(feature: FeatureRef): Geometry | null;
  nameOf(feature: FeatureRef): string;
  isEdited(feature: FeatureRef): boolean;
}

/** The features of a breach, and what lies around them. */
export interface Site {
  /** In the order of `featuresOf`, each in the CRS of its own layer. */
  readonly features: readonly Shaped[];
  readonly surroundings: Surroundings;
  /** Of the rule's own layer. */
  own(): Shaped[];
  /** Of the layer that it names, in the CRS of its own. */
  others(): Shaped[];
}

export type Mend = (site: Site) => readonly ProposedChange[] | Refusal;

export const GONE = refuse('gone.finding');

/** `box` is where it looks, in the CRS of the rule's own layer. */
export function fix({ binding, breach }: FixContext, label: string, mend: Mend, box?: Box): Fix {
  const { layer, other, toOther, fromOther, tolerance } = binding;
  const here = box ?? boxOfShape(breach.shape, tolerance);
  const there = transformBox(here, toOther) ?? here;
  const converted = (feature: Shaped): Shaped[] => {
    const geometry = transformGeometry(feature.geometry, fromOther);
    return geometry ? [{ ...feature, geometry }] : [];
  };
  return {
    label,
    needs: [
      { layer: layer.id, box: here },
      { layer: other.id, box: there },
    ],
    propose(surroundings) {
      const named = featuresOf(breach);
      const features = named.map((each) => surroundings.feature(each)).filter(isShaped);
      // A gap outlasts a feature that lay beside it.
      if (features.length < named.length && breach.rule.type !== 'noGaps') return GONE;
      const changes = mend({
        features,
        surroundings,
        own: () => surroundings.featuresIn(layer, here).filter(isShaped),
        others: () => surroundings.featuresIn(other, there).filter(isShaped).flatMap(converted),
      });
      if (isRefusal(changes)) return changes;
      return {
        label,
        changes: changes.map((change) => (change.op === 'delete' ? change : { ...change, exact: true })),
      };
    },
  };
}

/** The feature at this place in `featuresOf` goes. */
export function deletion(context: FixContext, at: number): Fix[] {
  const doomed = featuresOf(context.breach)[at];
  return context.isUnattended
    ? []
    : [fix(context, `Delete ${context.nameOf(doomed)}`, () => [{ op: 'delete', ...doomed }])];
}

/** Of the two features of a breach, the one that has been edited gives way first, or else the later. */
export function culprits({ breach, isEdited }: FixContext): number[] {
  const [first, second] = featuresOf(breach);
  const isFirst = isEdited(first) === isEdited(second) ? breach.other !== undefined : isEdited(first);
  return isFirst ? [0, 1] : [1, 0];
}

export function shapesOf(features: readonly Shaped[]): Geometry[] {
  return features.map(({ geometry }) => geometry);
}

/** Around the first feature of the breach. */
export function boxOfFeature({ breach, geometryOf }: FixContext): Box | undefined {
  const geometry = geometryOf(featuresOf(breach)[0]);
  return geometry ? boxOfShape(geometry) : undefined;
}
