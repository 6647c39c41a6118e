import {
  type Geometry,
  intersects,
  isMultiType,
  isRefusal,
  parseTypeName,
  type Refusal,
  refuse,
  singleParts,
} from '@metes/geometry';
import { type Feature, isDraftId, type Layer, type Properties, propertyOf, type Value } from '@metes/model';
import { sizeOf } from './inherit-properties.ts';
import type { Proposal, ProposedChange, ProposedInsert } from './proposal.ts';

/** What becomes of a geometry: another, none, or several pieces of which the first keeps the key. */
export type Outcome = Geometry | readonly Geometry[] | null | Refusal;

/** The kernel's ways of saying that a stroke or a click was not meant for this feature. */
const MISSES = new Set([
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

export function singlePartRefusal(layer: Layer, advice: string): Refusal {
  return refuse('single_part_layer', `"${layer.name}" holds one part for each feature. ${advice}`);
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

export function aboutFeature({ id }: Pick<Feature, 'id'>, { code, reason }: Refusal): Refusal {
  return refuse(code, `${isDraftId(id) ? 'A new feature' : `Feature ${id}`}: ${reason}`);
}

/** Passes over the features that `change` misses, unless that is all of them. Any other refusal stops the whole. */
export function proposeEach(
  label: string,
  features: readonly Feature[],
  change: (geometry: Geometry, feature: Feature) => readonly ProposedChange[] | Refusal,
  whenNone = refuse('no_geometry', 'There is no geometry to change.'),
): Proposal | Refusal {
  const changes: ProposedChange[] = [];
  let miss: Refusal | undefined;
  for (const feature of features) {
    const own = feature.geometry ? change(feature.geometry, feature) : [];
    if (!isRefusal(own)) for (const each of own) changes.push(each);
    else if (MISSES.has(own.code)) miss ??= own;
    else return features.length > 1 ? aboutFeature(feature, own) : own;
  }
  return changes.length > 0 ? { label, changes } : (miss ?? whenNone);
}

/** `proposeEach` for a change to geometries alone. */
export function proposeShapes(
  label: string,
  layer: Layer,
  features: readonly Feature[],
  change: (geometry: Geometry) => Outcome,
  whenNone?: Refusal,
): Proposal | Refusal {
  const changesOf = (geometry: Geometry, feature: Feature): ProposedChange[] | Refusal => {
    const outcome = change(geometry);
    return isRefusal(outcome) ? outcome : changesTo(layer, feature, outcome);
  };
  return proposeEach(label, features, changesOf, whenNone);
}

export function copyOf(layer: Layer, feature: Feature, geometry: Geometry): ProposedInsert {
  return { op: 'insert', layer: layer.id, geometry, parent: { feature, as: 'duplicate' } };
}
