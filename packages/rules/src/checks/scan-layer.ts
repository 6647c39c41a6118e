import type { Reader } from '@metes/edits/reader';
import { type Box, bounds, boxAround, boxContains, boxesIntersect, growBox } from '@metes/geometry';
import type { Feature, FeatureId } from '@metes/model';
import { dangleFindings } from './dangles.ts';
import { ownFindings, pairFindings } from './feature-checks.ts';
import { type CheckRules, type Finding, indexOf, inLayerUnits, isShaped, type Shaped } from './finding.ts';
import { gapFindings } from './gaps.ts';

/** A box with more features is quartered. */
const TILE_FEATURES = 1000;
/** Quartering does not part features that lie on each other, so it ends when the boxes are this much of the extent. */
const SMALLEST_SHARE = 4 ** -12;

function quarters([left, bottom, right, top]: Box): Box[] {
  const x = (left + right) / 2;
  const y = (bottom + top) / 2;
  return [
    [left, bottom, x, y],
    [x, bottom, right, y],
    [left, y, x, top],
    [x, y, right, top],
  ];
}

/** Whether quartering would leave most of the features in each quarter, as when they are huge or piled up. */
function isPile(features: readonly Feature[], box: Box): boolean {
  const center = boxAround([(box[0] + box[2]) / 2, (box[1] + box[3]) / 2], 0);
  return (
    features.filter(({ geometry }) => boxesIntersect((geometry && bounds(geometry)) ?? box, center)).length >
    features.length / 2
  );
}

/**
 * Checks a layer box by box. It keeps the keys that it has passed, and no features. `advance` is called often, with how
 * far it is from 0 to 1 if that has changed, and may end the work by throwing.
 */
export async function scanLayer(
  reader: Reader,
  rules: CheckRules,
  advance: (progress?: number) => Promise<void>,
  report: (found: readonly Finding[]) => void,
): Promise<void> {
  const { layer } = rules;
  const { featureCount, extent } = await reader.measure(layer);
  const passed = new Set<FeatureId>();

  /** Null if `mayQuarter`, and there are too many. */
  async function read(box: Box, mayQuarter = false): Promise<Shaped[] | null> {
    const found: Shaped[] = [];
    for await (const { features, hasMore } of reader.pages(layer, box, TILE_FEATURES)) {
      await advance();
      if (hasMore && mayQuarter && !isPile(features, box)) return null;
      found.push(...features.filter(isShaped));
    }
    return found;
  }

  async function scan(box: Box, share: number): Promise<void> {
    const margin = rules.kinds.has('dangle')
      ? Math.max(...[box[1], box[3]].map((y) => inLayerUnits(rules, [box[0], y], rules.dangleReach)))
      : 0;
    const features = await read(
      growBox(box, margin),
      share > SMALLEST_SHARE && box[2] - box[0] + box[3] - box[1] > margin,
    );
    if (!features) {
      for (const quarter of quarters(box)) await scan(quarter, share / 4);
      return;
    }
    const index = indexOf(features);
    const done = new Set<Shaped>();
    for (const feature of features) {
      await advance(passed.size / featureCount);
      if (!passed.has(feature.id)) report(ownFindings(rules, feature));
      passed.add(feature.id);
      done.add(feature);
      report(pairFindings(rules, feature, index, (other) => done.has(other)));
      report(dangleFindings(rules, feature, index, (place) => boxContains(box, place)));
    }
    report(await gapFindings(rules, box, features, async (wider) => (await read(wider)) ?? []));
  }

  if (extent) await scan(growBox(extent, inLayerUnits(rules, [extent[0], extent[1]], 1)), 1);
}
