import { type EditEntry, type EditMemo, type EditSession, movesGround } from '@metes/buffer';
import type { Board } from '@metes/edits/board';
import { neighbourhoods } from '@metes/edits/neighbourhoods';
import type { Need } from '@metes/edits/reader';
import type { Succession } from '@metes/edits/rebase/follow-vertices';
import { redoIntent } from '@metes/edits/rebase/redo-intent';
import { type Descent, reachIn, sharedSize, successorsOf } from '@metes/edits/rebase/successors';
import { settleEdit } from '@metes/edits/settle-edit';
import { type ProjectFacts, type Surroundings, surroundingsOf } from '@metes/edits/surroundings';
import type { Intent } from '@metes/edits/tools/intent';
import { bounds } from '@metes/geometry';
import {
  type Change,
  type Edit,
  equalValues,
  type Feature,
  type FeatureId,
  type FeatureRef,
  featureKey,
  type Layer,
  propertyOf,
} from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { intentOf, memoOf } from './memo.ts';
import { redoChanges } from './redo-changes.ts';
import { withUnseenValues } from './redo-values.ts';
import type { EditStep } from './steps.ts';

/** What edits are done again on. */
export interface Bench {
  readonly session: EditSession;
  readonly facts: ProjectFacts;
  /** The saved features, under the edits so far. */
  readonly board: Board;
  readonly descent: Descent;
  ask(needs: readonly Need[]): void;
}

export interface Redone extends Edit {
  readonly memo: EditMemo;
  /** It takes back a teammate's split, or replaces a value of theirs. */
  readonly erases: boolean;
}

const NO_SWITCHES = { topological: [], avoidOverlap: [] } as const;

function successionFor(bench: Bench, steps: readonly EditStep[], surroundings: Surroundings): Succession {
  const { fold } = bench.session;
  const earlierOnes = new Map(steps.map(({ layer, id, before }) => [featureKey(layer, id), before]));
  const known = new Map<string, Feature[]>();
  const keyOf = (ref: FeatureRef): string => featureKey(ref.layer, fold.current(ref).id);
  const find = (ref: FeatureRef): Feature[] => {
    const layer = surroundings.layer(ref.layer);
    const old = earlierOnes.get(keyOf(ref));
    const box = old?.geometry && bounds(old.geometry);
    bench.ask([{ layer: ref.layer, ids: [fold.current(ref).id] }, ...(box ? [{ layer: ref.layer, box }] : [])]);
    const same = surroundings.feature(fold.current(ref));
    return layer && old ? successorsOf(layer, old, surroundings, bench.descent) : same ? [same] : [];
  };
  return {
    earlier: (ref) => earlierOnes.get(keyOf(ref)) ?? surroundings.feature(fold.current(ref)),
    successors(ref) {
      if (!known.has(keyOf(ref))) known.set(keyOf(ref), find(ref));
      return known.get(keyOf(ref)) ?? [];
    },
  };
}

/** A new feature keeps the id of the one that it stands in for, as later edits and the selection know it by that. */
function withOldIds(changes: readonly Change[], steps: readonly EditStep[], surroundings: Surroundings): Change[] {
  const old = steps.filter(({ draft }) => draft.change.op === 'insert');
  const added = changes.filter((change) => change.op === 'insert');
  const isAlike = old.length === added.length && old.length === 1;
  const pairs = added.flatMap((change) =>
    old.flatMap((step) => {
      const layer = surroundings.layer(step.layer) as Layer;
      if (step.layer !== change.layer) return [];
      const share = sharedSize(change.geometry, step.after?.geometry ?? null, reachIn(layer, surroundings));
      return share > 0 || isAlike ? { from: change.id, to: step.id, share } : [];
    }),
  );
  const ids = new Map<FeatureId, FeatureId>();
  const taken = new Set<FeatureId>();
  for (const { from, to } of pairs.sort((a, b) => b.share - a.share))
    if (!ids.has(from) && !taken.has(to) && taken.add(to)) ids.set(from, to);
  const idOf = (id: FeatureId): FeatureId => ids.get(id) ?? id;
  return changes.map((change) => ({
    ...change,
    id: idOf(change.id),
    ...(change.parents && { parents: change.parents.map(idOf) }),
  }));
}

function replacesValues({ board }: Bench, changes: readonly Change[]): boolean {
  return changes.some((change) => {
    const { version = null, properties = {} } = board.feature(change) ?? {};
    const seen = change.op === 'insert' || version === null ? [] : Object.entries(change.seen ?? {});
    return seen.some(([name, value]) => !equalValues(value, propertyOf(properties, name)));
  });
}

function runAgain(bench: Bench, intent: Intent, steps: readonly EditStep[]): Omit<Redone, 'label'> | Refusal {
  const surroundings = surroundingsOf(bench.facts, bench.board, intent.switches);
  const read: Need[] = [];
  const ask = (needs: readonly Need[]): void => {
    read.push(...needs);
    bench.ask(needs);
  };
  const succession = successionFor(bench, steps, surroundings);
  const proposal = redoIntent(intent, { surroundings, succession, ask });
  if (isRefusal(proposal)) return proposal;
  ask(neighbourhoods(proposal, surroundings));
  const settled = settleEdit(proposal, surroundings);
  if (isRefusal(settled)) return settled;
  const merged = intent.tool === 'merge' && settled.changes.length > 0 ? intent.ids : [];
  const layer = surroundings.layer(intent.layer) as Layer;
  const changes = withUnseenValues(layer, merged, withOldIds(settled.changes, steps, surroundings), succession);
  const joinsPieces = merged.some((id) => succession.successors({ layer: layer.id, id }).length > 1);
  return { changes, memo: memoOf(settled.intent, read), erases: joinsPieces || replacesValues(bench, changes) };
}

/** The edit as it would be if it were made now, or why it cannot be. */
export function redoEdit(bench: Bench, edit: EditEntry, steps: readonly EditStep[]): Redone | Refusal {
  const { label } = edit;
  const intent = intentOf(edit, bench.facts.layers);
  const again = intent && runAgain(bench, intent, steps);
  if (again && !isRefusal(again)) return { ...again, label };
  // Merging would put back a drawn shape that is now covered, or the piece of a split beside another's pieces.
  if (again && (movesGround(edit) || steps.some(({ draft }) => draft.change.op === 'insert'))) return again;
  const surroundings = surroundingsOf(bench.facts, bench.board, NO_SWITCHES);
  const changes = redoChanges(steps, surroundings, successionFor(bench, steps, surroundings));
  return isRefusal(changes) ? (again ?? changes) : { label, changes, memo: {}, erases: replacesValues(bench, changes) };
}
