import { roundingReach } from '@metes/edits/coincidence';
import { type LineEnd, lineEndsOf } from '@metes/edits/line-ends';
import { planeAt } from '@metes/edits/plane';
import {
  boxAround,
  distance,
  nearestOnSegment,
  type Position,
  placeKey,
  point,
  SnapIndex,
  type SnapMatch,
  segmentLength,
} from '@metes/geometry';
import { type CheckRules, type Finding, finding, inLayerUnits, measured, type Shaped } from './finding.ts';

function isLoose(
  { geographic }: CheckRules,
  feature: Shaped,
  { position, vertex }: LineEnd,
  others: SnapIndex<Shaped>,
): boolean {
  const reach = roundingReach(geographic);
  return others.segmentsIn(boxAround(position, reach)).every(({ key, segment }) => {
    const isOwnEnd = segment.index <= vertex && vertex <= segment.index + (segment.arc ? 2 : 1);
    const isRepeat = segmentLength(segment) === 0;
    return (
      (key.id === feature.id && (isOwnEnd || isRepeat)) ||
      distance(nearestOnSegment(segment, position), position) > reach
    );
  });
}

/** Where a loose end belongs on another feature within `reach`: at the crossing that it overshoots, or the nearest place. */
export function junctionFor(
  feature: Shaped,
  { position }: LineEnd,
  others: SnapIndex<Shaped>,
  reach: number,
): SnapMatch<Shaped> | null {
  const nearest = others.snap(position, {
    tolerance: reach,
    kinds: ['segment'],
    filter: ({ id }) => id !== feature.id,
  });
  if (!nearest) return null;
  const pair = new SnapIndex([feature, nearest.key].map((each) => [each, each.geometry] as const));
  const close = Math.min(reach, 3 * nearest.distance);
  const crossing = pair.snap(position, { tolerance: close, kinds: ['intersection'] });
  const vertex = pair.snap(position, { tolerance: close / 2, kinds: ['vertex'], filter: (key) => key !== feature });
  return { ...(crossing ?? vertex ?? nearest), key: nearest.key };
}

/** `others` must hold all features within the reach of the ends that `isHere` takes. */
export function dangleFindings(
  rules: CheckRules,
  feature: Shaped,
  others: SnapIndex<Shaped>,
  isHere: (place: Position) => boolean,
): Finding[] {
  return (rules.kinds.has('dangle') ? lineEndsOf(feature.geometry) : []).flatMap((end) => {
    const { position } = end;
    if (!isHere(position) || !isLoose(rules, feature, end, others)) return [];
    const tolerance = inLayerUnits(rules, position, rules.dangleReach);
    const near = others.snap(position, { tolerance, kinds: ['segment'], filter: ({ id }) => id !== feature.id });
    const { to } = planeAt(rules.geographic, position);
    const away = near ? distance(to(position), to(near.position)) : Infinity;
    if (away > rules.dangleReach && !rules.deadEnds) return [];
    const detail =
      away > rules.dangleReach ? 'It meets no other line.' : `${measured(away, rules.unit)} from another line`;
    return finding(rules, 'dangle', [feature], point([position[0], position[1]]), detail, placeKey(position));
  });
}
