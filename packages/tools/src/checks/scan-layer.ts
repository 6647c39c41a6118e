import type { Editor, Job } from '@metes/editor';
import { dangleFindings } from '@metes/edits/checks/dangles';
import { ownFindings, pairFindings } from '@metes/edits/checks/feature-checks';
import {
  type CheckRules,
  type Finding,
  indexOf,
  inLayerUnits,
  isShaped,
  type Shaped,
} from '@metes/edits/checks/finding';
import { gapFindings } from '@metes/edits/checks/gaps';
import { type Box, bounds, boxAround, boxContains, boxesIntersect, growBox, unionOfAllBoxes } from '@metes/geometry';
import type { Feature, FeatureId } from '@metes/model';
import { asShown, boundsOfFeatures, draftFeatures, storedPages } from '../layer-reading.ts';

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

/** Checks a layer box by box, with its unsaved edits. It keeps the keys that it has passed, and no features. */
export async function scanLayer(
  editor: Editor,
  rules: CheckRules,
  job: Job,
  report: (found: readonly Finding[]) => void,
): Promise<void> {
  const { layer } = rules;
  const { featureCount, extent } = await editor.host.measureLayer(layer.id);
  const drafts = draftFeatures(editor, layer).filter(isShaped);
  const draftIndex = indexOf(drafts);
  const draftIds = new Set(drafts.map(({ id }) => id));
  const passed = new Set<FeatureId>();

  /** Null if `mayQuarter`, and there are too many. */
  async function read(box: Box, mayQuarter = false): Promise<Shaped[] | null> {
    const found = draftIndex.keysIn(box);
    for await (const { features, next } of storedPages(editor, layer, TILE_FEATURES, box)) {
      await job.advance();
      if (next !== undefined && mayQuarter && !isPile(features, box)) return null;
      const shown = features.flatMap((feature) =>
        draftIds.has(feature.id) ? [] : (asShown(editor, layer, feature) ?? []),
      );
      found.push(...shown.filter(isShaped));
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
      await job.advance(passed.size / (featureCount + drafts.length));
      if (!passed.has(feature.id)) report(ownFindings(rules, feature));
      passed.add(feature.id);
      done.add(feature);
      report(pairFindings(rules, feature, index, (other) => done.has(other)));
      report(dangleFindings(rules, feature, index, (place) => boxContains(box, place)));
    }
    report(await gapFindings(rules, box, features, async (wider) => (await read(wider)) ?? []));
  }

  const whole = unionOfAllBoxes([extent, boundsOfFeatures(drafts)]);
  if (whole) await scan(growBox(whole, inLayerUnits(rules, [whole[0], whole[1]], 1)), 1);
}
