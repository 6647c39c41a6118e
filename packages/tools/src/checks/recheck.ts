import type { Editor } from '@metes/editor';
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
import { gapFindings, type Reader } from '@metes/edits/checks/gaps';
import {
  type Box,
  bounds,
  boxAround,
  boxesIntersect,
  growBox,
  overlapOfBoxes,
  type Position,
  vertexCount,
} from '@metes/geometry';
import type { FeatureId } from '@metes/model';
import { type Layer, transformBox } from '@metes/model';
import { loadBox } from '../layer-reading.ts';

/** Features that have changed, and the ground that they covered before and cover now, in the layer's CRS. */
export interface Changed {
  readonly ids: ReadonlySet<FeatureId>;
  readonly box: Box;
}

/** Overlays of more would stall the page after each edit. */
const MOST_LIVE_VERTICES = 20_000;

/** An edit to a feature that is larger than the view was made in the view, and must not load all its neighbours. */
export function cutToView({ project }: Editor, layer: Layer, box: Box): Box {
  const view = transformBox(project.viewport.peek().box, project.fromMap(layer));
  if (
    !view ||
    !boxesIntersect(view, box) ||
    (box[2] - box[0] <= view[2] - view[0] && box[3] - box[1] <= view[3] - view[1])
  )
    return box;
  return overlapOfBoxes(box, view);
}

/** Looks again at the changed features and at the `known` findings around them. */
export async function recheck(
  editor: Editor,
  rules: CheckRules,
  { ids, box }: Changed,
  known: readonly Finding[],
): Promise<{ stale: Finding[]; found: Finding[] }> {
  const { layer } = rules;
  const store = editor.features.of(layer.id);
  const reach = inLayerUnits(rules, [box[0], box[3]], Math.max(rules.dangleReach, 1));
  const near = growBox(box, reach);
  let isComplete = true;
  const read: Reader = async (wanted) => {
    // Without the network the loaded features still show every fault but the lack of a neighbour.
    await loadBox(editor, layer, wanted).catch(() => {
      isComplete = false;
    });
    return store.inLayerBox(wanted).filter(isShaped);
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
    await editor.tasks.breathe();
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
  const anyDeleted = [...ids].some((id) => !store.get(id)?.geometry);
  return {
    stale,
    found: [...found, ...gaps.filter((gap) => isComplete && (anyDeleted || involves(gap) || wasListed(gap)))],
  };
}
