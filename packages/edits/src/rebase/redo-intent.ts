import { distance, equalGeometries, type Geometry, stretchesBeyond } from '@metes/geometry';
import {
  equalValues,
  type Feature,
  type FeatureId,
  isDraftId,
  type Layer,
  type Properties,
  propertyOf,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { lineEndsOf } from '../line-ends.ts';
import { initialRule, mergedValues, survivorOf, valueByRule } from '../merge/merge-features.ts';
import type { Proposal } from '../proposal.ts';
import type { Need } from '../reader.ts';
import type { Surroundings } from '../surroundings.ts';
import { hasPolygon } from '../tolerance.ts';
import { type Intent, type PreparedTool, prepareTool } from '../tools/intent.ts';
import { followVertices, type Succession } from './follow-vertices.ts';
import { reachIn } from './successors.ts';

export interface Redoing {
  readonly surroundings: Surroundings;
  readonly succession: Succession;
  /** Hears what has to be loaded. The result counts only once all of that is. */
  ask(needs: readonly Need[]): void;
  prepare?(intent: Intent): PreparedTool | Refusal;
}

interface MergeArguments {
  readonly values: Properties;
  readonly keep?: FeatureId;
}

/**
 * What its author has confirmed stays: the feature that keeps its key, the one that each value comes from, and what they
 * typed. Sums and the like are worked out anew. `heirs` has the chief successor of each of `earlier`.
 */
function mergeArguments(
  layer: Layer,
  { values: given, keep: kept }: MergeArguments,
  [earlier, heirs, present]: readonly Feature[][],
): MergeArguments {
  const usual = mergedValues(layer, earlier);
  const now = mergedValues(layer, present);
  const chosen = (name: string): Properties[string] => {
    const field = layer.fields.find((each) => each.name === name);
    if (!field || !Object.hasOwn(now, name) || !equalValues(given[name], propertyOf(usual, name))) return given[name];
    const rule = initialRule(field, earlier);
    return rule.startsWith('feature:') && field.splitPolicy !== 'ratio' ? valueByRule(rule, field, heirs) : now[name];
  };
  const { id } = heirs[earlier.findIndex((each) => each.id === kept)] ?? heirs[survivorOf(earlier)];
  const keep = isDraftId(id) ? present[survivorOf(present)].id : id;
  return { values: Object.fromEntries(Object.keys(given).map((name) => [name, chosen(name)])), keep };
}

/** The same intent for the successors of its features. */
function followed(intent: Intent, layer: Layer, { succession, surroundings }: Redoing): [Intent, Feature[]] | Refusal {
  const heirs = intent.ids.map((id) => succession.successors({ layer: layer.id, id }));
  const origins = new Map(heirs.flatMap((own, at) => own.map(({ id }) => [id, at] as const)));
  const all = [...new Map(heirs.flat().map((feature) => [feature.id, feature])).values()];
  const lost = intent.ids.find((_, at) => heirs[at].length === 0);
  if (lost !== undefined && (all.length === 0 || intent.tool === 'merge')) return refuse('gone.feature', { id: lost });

  const args = followVertices(intent, succession, reachIn(layer, surroundings));
  if (isRefusal(args)) return args;
  const present = intent.tool === 'addPart' ? all.slice(0, 1) : all;
  const { tolerance, values } = args;
  const earlier = intent.ids.flatMap((id) => succession.earlier({ layer: layer.id, id }) ?? []);
  const chief = heirs.map((own, at) => own.find(({ id }) => id === intent.ids[at]) ?? own[0]);
  const own = {
    ...(Array.isArray(tolerance) && { tolerance: present.map(({ id }) => tolerance[origins.get(id) ?? 0]) }),
    ...(intent.tool === 'merge' && values
      ? mergeArguments(layer, args as unknown as MergeArguments, [earlier, chief, present])
      : {}),
  };
  return [{ ...intent, ids: present.map(({ id }) => id), args: { ...args, ...own } }, present];
}

/** Whether the features are cut wherever `pieces` are. */
function hasCuts(features: readonly Feature[], pieces: readonly Geometry[], reach: number): boolean {
  const shapes = features.flatMap(({ geometry }) => geometry ?? []);
  const ends = shapes.flatMap(lineEndsOf);
  return pieces.every((piece) =>
    hasPolygon(piece)
      ? !stretchesBeyond(piece, shapes, reach)
      : lineEndsOf(piece).every(({ position }) => ends.some((end) => distance(end.position, position) <= reach)),
  );
}

/** Whether someone else has brought about just what the intent was to. */
function isDone(intent: Intent, layer: Layer, present: readonly Feature[], redoing: Redoing): boolean {
  if (intent.tool === 'merge') return present.length === 1;
  const { succession, surroundings } = redoing;
  const earlier = intent.ids.flatMap((id) => succession.earlier({ layer: layer.id, id }) ?? []);
  const prepared = prepareTool(intent, surroundings);
  const meant = isRefusal(prepared) ? prepared : prepared.propose(earlier);
  if (isRefusal(meant)) return false;
  const shapes = meant.changes.flatMap((change) => (change.op !== 'delete' && change.geometry) || []);
  if (/^split/.test(intent.tool)) return hasCuts(present, shapes, reachIn(layer, surroundings));
  return shapes.length > 0 && shapes.every((shape) => present.some(({ geometry }) => equalGeometries(shape, geometry)));
}

/** What the intent proposes for the ground of today. It has no changes if there is nothing left to do. */
export function redoIntent(intent: Intent, redoing: Redoing): Proposal | Refusal {
  const { surroundings, ask, prepare = (each: Intent) => prepareTool(each, surroundings) } = redoing;
  const layer = surroundings.layer(intent.layer);
  if (!layer) return refuse('no_layer', { layer: intent.layer });
  const outcome = followed(intent, layer, redoing);
  if (isRefusal(outcome)) return outcome;
  const [again, present] = outcome;
  const tool = prepare(again);
  if (isRefusal(tool)) return tool;
  ask(tool.needs());
  const proposal = tool.propose();
  return isRefusal(proposal) && isDone(intent, layer, present, redoing) ? { label: '', changes: [] } : proposal;
}
