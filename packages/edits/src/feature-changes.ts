import { equalGeometries, type Geometry, intersects, isMultiType, parseTypeName, singleParts } from '@metes/geometry';
import { type Feature, isDraftId, type Layer, type Properties, propertyOf, type Value } from '@metes/model';
import { isRefusal, type Refusal, type RefusalCode, refusalAt, refuse } from '@metes/refusals';
import { sizeOf } from './inherit-properties.ts';
import type { Proposal, ProposedChange, ProposedInsert } from './proposal.ts';

/** What becomes of a geometry: another, none, or several pieces of which the first keeps the key. */
export type Outcome = Geometry | readonly Geometry[] | null | Refusal;

/** The kernel's ways of saying that a stroke or a click was not meant for this feature. */
const MISSES = new Set<RefusalCode>([
  'nothing_cut',
  'too_few_crossings',
  'ring_outside',
  'no_hole',
  'no_part',
  'nothing_to_add',
  'no_geometry',
]);

export function holdsSeveralParts({ geometryType }: Layer): boolean {
  const name = parseTypeName(geometryType ?? '');
  return !isRefusal(name) && isMultiType(name.type);
}

export function metBy(stroke: Geometry, features: readonly Feature[]): Feature[] {
  return features.filter(({ geometry }) => geometry && intersects(geometry, stroke));
}

/** Each part as a geometry. */
export function largestFirst(geometry: Geometry): Geometry[] {
  return singleParts(geometry).sort((a, b) => sizeOf(b) - sizeOf(a));
}

/** Whole numbers are rounded as a running total, so that the shares add up to the parent's value. */
function sharesOf({ fields }: Layer, { properties }: Feature, pieces: readonly Geometry[]): Properties[] {
  const shares = pieces.map((): Record<string, Value> => ({}));
  const weights = pieces.map((piece) => sizeOf(piece) || piece.parts.length);
  const whole = weights.reduce((sum, weight) => sum + weight, 0);
  for (const { name, type, splitPolicy, unique, readOnly } of fields) {
    const value = propertyOf(properties, name);
    if (splitPolicy !== 'ratio' || unique || readOnly || value === null) continue;
    if (type !== 'integer' && type !== 'real') continue;
    let passed = 0;
    const upTo = (weight: number): number => Math.round((Number(value) * weight) / whole);
    for (const [i, weight] of weights.entries()) {
      shares[i][name] = type === 'real' ? (Number(value) * weight) / whole : upTo(passed + weight) - upTo(passed);
      passed += weight;
    }
  }
  return shares;
}

/** The first change is to the feature itself. Each further piece is a new feature, by the fields' split policies. */
export function changesTo(layer: Layer, feature: Feature, outcome: Exclude<Outcome, Refusal>): ProposedChange[] {
  const update = { op: 'update', layer: layer.id, id: feature.id } as const;
  const given = outcome && ('parts' in outcome ? [outcome] : outcome);
  const pieces =
    given?.flatMap((piece) => (piece.parts.length < 2 || holdsSeveralParts(layer) ? piece : largestFirst(piece))) ?? [];
  if (pieces.length < 2) return [{ ...update, geometry: pieces[0] ?? null }];
  const shares = sharesOf(layer, feature, pieces);
  return pieces.map((geometry, i) =>
    i === 0
      ? { ...update, geometry, properties: shares[i] }
      : { op: 'insert', layer: layer.id, geometry, properties: shares[i], parent: { feature, as: 'split' } },
  );
}

export function changesUnlessRefused(layer: Layer, feature: Feature, outcome: Outcome): ProposedChange[] | Refusal {
  return isRefusal(outcome) ? outcome : changesTo(layer, feature, outcome);
}

export function aboutFeature({ id }: Pick<Feature, 'id'>, refusal: Refusal): Refusal {
  return refusalAt(isDraftId(id) ? 'A new feature' : `Feature ${id}`, refusal);
}

/** Passes over the features that `change` misses, unless that is all of them. Any other refusal stops the whole. */
export function proposeEach(
  label: string,
  features: readonly Feature[],
  change: (geometry: Geometry, feature: Feature) => readonly ProposedChange[] | Refusal,
  whenNone = refuse('no_geometry.feature'),
): Proposal | Refusal {
  const changes: ProposedChange[] = [];
  const passedOver: Refusal[] = [];
  let miss: Refusal | undefined;
  for (const feature of features) {
    if (!feature.geometry) passedOver.push(aboutFeature(feature, refuse('no_geometry.feature')));
    const own = feature.geometry ? change(feature.geometry, feature) : [];
    if (!isRefusal(own)) for (const each of own) changes.push(each);
    else if (MISSES.has(own.code)) miss ??= own;
    else return features.length > 1 ? aboutFeature(feature, own) : own;
  }
  return changes.length > 0 ? { label, changes, ...(passedOver.length > 0 && { passedOver }) } : (miss ?? whenNone);
}

/** `proposeEach` for a change to geometries alone. */
export function proposeShapes(
  label: string,
  layer: Layer,
  features: readonly Feature[],
  change: (geometry: Geometry, feature: Feature) => Outcome,
  whyIdle?: (geometry: Geometry) => Refusal,
): Proposal | Refusal {
  return proposeEach(label, features, (geometry, feature) => {
    const outcome = change(geometry, feature);
    const isIdle = whyIdle && outcome && 'parts' in outcome && equalGeometries(outcome, geometry);
    if (isIdle) return [{ op: 'update', layer: layer.id, id: feature.id, geometry, whyIdle: whyIdle(geometry) }];
    return changesUnlessRefused(layer, feature, outcome);
  });
}

export function copyOf(layer: Layer, feature: Feature, geometry: Geometry): ProposedInsert {
  return { op: 'insert', layer: layer.id, geometry, parent: { feature, as: 'duplicate' } };
}
