import type { Reader } from '@metes/edits/reader';
import { type Box, bounds, boxAround, boxesIntersect, growBox, type Position, vertexCount } from '@metes/geometry';
import type { FeatureId } from '@metes/model';
import { dangleFindings } from './dangles.ts';
import { ownFindings, pairFindings } from './feature-checks.ts';
import { type CheckRules, type Finding, indexOf, inLayerUnits, isShaped, type Shaped } from './finding.ts';
import { gapFindings, type ShapeReader } from './gaps.ts';

/** Features that have changed, and the ground that they covered before and cover now, in the layer's CRS. */
export interface Changed {
  readonly ids: ReadonlySet<FeatureId>;
  readonly box: Box;
}

/** Overlays of more would stall the page after each edit. */
const MOST_LIVE_VERTICES = 20_000;

/** Looks again at the changed features and at the `known` findings around them. It calls `breathe` between features. */
export async function recheck(
  reader: Reader,
  rules: CheckRules,
  { ids, box }: Changed,
  known: readonly Finding[],
  breathe: () => Promise<void>,
): Promise<{ stale: Finding[]; found: Finding[] }> {
  const { layer } = rules;

  const reach = inLayerUnits(rules, [box[0], box[3]], Math.max(rules.dangleReach, 1));
  const near = growBox(box, reach);
  let isComplete = true;
  const read: ShapeReader = async (wanted) => {
    // Without the network the loaded features still show every fault but the lack of a neighbour.
    await reader.load([{ layer: layer.id, box: wanted }]).catch(() => {
      isComplete = false;
    });
    return reader.featuresIn(layer, wanted).filter(isShaped);
  };
  const features = await read(growBox(near, reach));

  const involves = (each: Finding): boolean => each.ids.some((id) => ids.has(id));
  const isNear = ({ kind, shape }: Finding): boolean =>
    (kind === 'gap' || kind === 'dangle') && boxesIntersect(bounds(shape) as Box, near);
  const stale = known.filter((each) => each.layer === layer.id && (involves(each) || isNear(each)));

  if (
    stale.every(({ kind }) => kind === 'invalid') &&
    features.some(({ geometry }) => vertexCount(geometry) > MOST_LIVE_VERTICES)
  ) {
    return { stale, found: features.flatMap((feature) => (ids.has(feature.id) ? ownFindings(rules, feature) : [])) };
  }

  const index = indexOf(features);
  const found: Finding[] = [];
  const done = new Set<Shaped>();
  const listed = new Set(stale.filter(({ kind }) => kind === 'dangle').map(({ shape }) => String(bounds(shape))));
  for (const feature of features) {
    await breathe();
    // A dead end stays listed until it is mended, but drawing one is no fault.
    const ends = (deadEnds: boolean, isHere: (place: Position) => boolean): Finding[] =>
      isComplete ? dangleFindings({ ...rules, deadEnds }, feature, index, isHere) : [];
    found.push(...ends(true, (place) => listed.has(String(boxAround(place, 0)))));
    if (!ids.has(feature.id)) continue;
    done.add(feature);
    found.push(
      ...ownFindings(rules, feature),
      ...pairFindings(rules, feature, index, (other) => done.has(other)),
      ...ends(false, () => true),
    );
  }
  const gaps = await gapFindings(rules, near, features, read);
  const wasListed = ({ key }: Finding): boolean => stale.some((each) => each.key === key);
  const anyDeleted = [...ids].some(
    (id) => !reader.feature({ layer: layer.id, id })?.geometry || reader.feature({ layer: layer.id, id })?.id !== id,
  );
  return {
    stale,
    found: [...found, ...gaps.filter((gap) => isComplete && (anyDeleted || involves(gap) || wasListed(gap)))],
  };
}
