import type { Stores } from '@metes/editor';
import { type Box, boxesIntersect, growBox } from '@metes/geometry';
import { type FeatureRef, featureKey, type Layer, type Rule, transformBox } from '@metes/model';
import { type Breach, featuresOf } from '@metes/rules/breach';
import { isShaped } from '@metes/rules/ground';
import { boxOfShape } from '@metes/rules/shapes';
import type * as Engine from './engine.ts';
import { bindIn, changeOf, editedIn, liveGround, sessionDifference } from './live-ground.ts';

export interface Finding extends Breach {
  /** The feature whose unsaved edit makes or enlarges it. Without one, it was there before. */
  readonly cause?: FeatureRef;
}

/** Where something has changed, in the CRS of the layer. Without a box, anywhere in it. */
export interface Stir {
  readonly layer: string;
  readonly box?: Box;
}

/** An edit of more features is left to the save, and to a check of the layer. */
export const MOST_LIVE = 1000;
const MARGIN_METRES = 3;
const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

export class TooMuch extends Error {}

type OwnStores = Stores<'project' | 'features' | 'reader' | 'tasks'>;

/** The boxes of the stirs that a rule can feel, in the CRS of its own layer. */
function boxesFor(editor: OwnStores, layer: Layer, rule: Rule, stirs: readonly Stir[]): Box[] {
  const felt = stirs.filter((stir) => stir.layer === layer.id || stir.layer === rule.layer);
  if (felt.length === 0) return [];
  const { fromOther, metre, tolerance } = bindIn(editor, layer, rule);
  return felt.flatMap(({ layer: id, box }) => {
    const own = box && (id === layer.id ? box : transformBox(box, fromOther));
    return [own ? growBox(own, MARGIN_METRES * metre + tolerance) : EVERYWHERE];
  });
}

/** The known findings of one rule that the stirs may have changed. */
export function findingsNear(
  editor: OwnStores,
  layer: Layer,
  rule: Rule,
  stirs: readonly Stir[],
  known: readonly Finding[],
): Finding[] {
  const boxes = known.length > 0 ? boxesFor(editor, layer, rule, stirs) : [];
  return known.filter(({ shape }) => {
    const own = boxOfShape(shape);
    return boxes.some((box) => boxesIntersect(box, own));
  });
}

/** The breaches of one rule that the unsaved edits around the stirs make. `judged` are the features that it has tried. */
export async function judgeAround(
  editor: OwnStores,
  engine: typeof Engine,
  [layer, rule]: readonly [Layer, Rule],
  stirs: readonly Stir[],
  also: readonly FeatureRef[],
): Promise<{ found: Finding[]; judged: ReadonlySet<string> }> {
  const boxes = boxesFor(editor, layer, rule, stirs);
  if (boxes.length === 0) return { found: [], judged: new Set() };
  const binding = bindIn(editor, layer, rule);
  const near = boxes.flatMap((box) => {
    const there = binding.other !== layer && (box === EVERYWHERE ? box : transformBox(box, binding.toOther));
    return [...editedIn(editor, layer, box), ...(there ? editedIn(editor, binding.other, there) : [])];
  });
  const refs = new Map([...near, ...also].map((each) => [featureKey(each.layer, each.id), each]));
  if (refs.size > MOST_LIVE) throw new TooMuch();
  const changes = [...refs.values()].flatMap((each) => changeOf(editor, each));
  const happening = {
    changes,
    ground: liveGround(editor),
    difference: sessionDifference(editor),
    breathe: () => editor.tasks.breathe(),
  };
  return { found: changes.length > 0 ? await engine.judge(binding, happening) : [], judged: new Set(refs.keys()) };
}

/** What is left of known findings, all of one rule. */
export function lookAgain(
  editor: OwnStores,
  engine: typeof Engine,
  layer: Layer,
  known: readonly Finding[],
): Promise<Breach[]> {
  const named = known.flatMap(featuresOf).filter((each) => each.layer === layer.id);
  const features = named.map((each) => editor.features.get(each)).filter(isShaped);
  const binding = bindIn(editor, layer, known[0].rule);
  return engine.findAgain(binding, liveGround(editor), known, features, () => editor.tasks.breathe());
}

export function stirOf({ layer, shape }: Breach): Stir {
  return { layer, box: boxOfShape(shape) };
}

/** One breach has two keys if it is found from two sides, or under a draft id and under the key that a trial save gave. */
export function isSamePlace(a: Breach, b: Breach): boolean {
  if (a.layer !== b.layer || a.rule.id !== b.rule.id || a.spot !== b.spot) return false;
  const box = boxOfShape(b.shape);
  const size = Math.max(box[2] - box[0], box[3] - box[1]);
  return (
    a.key === b.key ||
    (a.ids.length === b.ids.length && boxOfShape(a.shape).every((side, at) => Math.abs(side - box[at]) <= size / 100))
  );
}

/** Whether the session has changed anything where the server has found a breach. */
export function isNearEdits(editor: OwnStores, breach: Breach): boolean {
  const layer = editor.project.layer(breach.layer);
  if (!layer) return false;
  if (featuresOf(breach).some((each) => editor.features.session().fold.draftOf(each))) return true;
  const { other, toOther, tolerance } = bindIn(editor, layer, breach.rule);
  const box = boxOfShape(breach.shape, tolerance);
  const there = transformBox(box, toOther) ?? box;
  return editedIn(editor, layer, box).length + editedIn(editor, other, there).length > 0;
}
