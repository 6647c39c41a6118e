import { type Draft, draftValues, type EditEntry, type EditSession, movesGround } from '@metes/buffer';
import type { Loaded } from '@metes/edits/reader';
import { bounds, boxesIntersect, equalGeometries, type Geometry } from '@metes/geometry';
import {
  equalValues,
  type Feature,
  type FeatureRef,
  featureKey,
  mergeGeometries,
  propertyOf,
  vertexKeys,
} from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { type Bench, type Redone, redoEdit } from './redo-edit.ts';
import { baseOf, type EditStep, type Place, stepsOf } from './steps.ts';

/*
 * The session's edits are gone through in order, on the saved features of today. One that a commit has come near is done
 * again, and so is each later one that touches what that changes. Where the outcome is what saving would give anyway,
 * nobody needs to be asked.
 */

export interface Attempt {
  readonly edit: EditEntry;
  readonly outcome: Redone | Refusal;
}

export interface Outcome extends FeatureRef {
  /** Undefined if it is deleted. */
  readonly feature: Feature | undefined;
}

/** Edits that share features, and whose ground has changed. They are done again together, or not at all. */
export interface StaleEdits {
  /** In the order of the session. */
  readonly attempts: readonly Attempt[];
  /** The first of them that would now do something else. */
  readonly culprit: EditEntry;
  /** Why they cannot be done again, if they cannot. */
  readonly refusal?: Refusal;
  /** Each feature that they touch, as doing them again leaves it. */
  readonly outcomes: readonly Outcome[];
}

export interface Plan {
  readonly stale: readonly StaleEdits[];
  /** The suspects whose own features nobody has touched, and whose result would be the same. */
  readonly unharmed: readonly EditEntry[];
}

interface Group {
  readonly attempts: (Attempt & { readonly steps: readonly EditStep[] })[];
  readonly features: Map<string, FeatureRef>;
}

/** An overlay may start a ring at another vertex. */
function isSameShape(a: Geometry | null, b: Geometry | null): boolean {
  if (equalGeometries(a, b)) return true;
  const own = vertexKeys(a);
  const other = vertexKeys(b);
  const isPolygonal = a?.parts.every(({ kind }) => kind === 'polygon') ?? false;
  return isPolygonal && own.size === other.size && [...own].every((key) => other.has(key));
}

function isSame(a: Feature | undefined, b: Feature | undefined): boolean {
  if (!a || !b) return a === b;
  const names = Object.keys({ ...a.properties, ...b.properties });
  return (
    isSameShape(a.geometry, b.geometry) &&
    names.every((name) => equalValues(propertyOf(a.properties, name), propertyOf(b.properties, name)))
  );
}

/** What saving would make of a feature. Null if it would have to overwrite a shape, or bring the feature back. */
function asSaved(
  { fold }: EditSession,
  draft: Draft | undefined,
  stored: Feature | undefined,
): Feature | undefined | null {
  if (!draft || draft.deleted) return draft ? undefined : stored;
  if (draft.version !== null && !stored) return null;
  const properties = { ...stored?.properties, ...draftValues(draft, 'value') };
  const mine = draft.geometry ? fold.index.geometry(draft, draft.geometry.head) : stored?.geometry;
  const base = draft.geometry?.base && fold.index.geometry(draft, draft.geometry.base);
  const geometry =
    stored && base !== undefined && mine !== undefined ? mergeGeometries(base, stored.geometry, mine) : mine;
  return geometry === undefined ? null : { id: draft.id, version: null, geometry, properties };
}

class Planner {
  readonly #bench: Bench;
  readonly #stored: Loaded;
  readonly #groups = new Set<Group>();
  readonly #groupOf = new Map<string, Group>();
  /** Where an edit that was done again has left things otherwise. */
  readonly #upset: { readonly place: Place; readonly key: string }[] = [];

  constructor(bench: Bench, stored: Loaded) {
    this.#bench = bench;
    this.#stored = stored;
  }

  plan(suspects: ReadonlySet<EditEntry>): Plan {
    const { session, board } = this.#bench;
    for (const edit of session.edits()) {
      const keys = edit.changes.map((change) => featureKey(change.layer, session.fold.current(change).id));
      const near = this.#upset.filter(({ place }) =>
        edit.reads?.some(([layer, box]) => layer === place.layer && boxesIntersect(box, place.box)),
      );
      const ties = [...keys, ...near.map(({ key }) => key)];
      const steps = stepsOf(session, edit);
      if (suspects.has(edit) || ties.some((key) => this.#groupOf.has(key))) this.#redo(edit, steps, ties);
      else for (const step of steps) board.set(step, this.#asItStands(step));
    }
    const judged = [...this.#groups].map((group) => ({ group, stale: this.#judge(group) }));
    const isUntouched = ({ attempts }: Group): boolean => attempts.every(({ steps }) => !steps.some(this.#isOutdated));
    return {
      stale: judged.flatMap(({ stale }) => stale ?? []),
      unharmed: judged.flatMap(({ group, stale }) =>
        !stale && isUntouched(group) ? group.attempts.map(({ edit }) => edit) : [],
      ),
    };
  }

  /** Fields that the session leaves alone have what teammates have saved since. */
  #asItStands(step: EditStep): Feature | null {
    const { draft, after } = step;
    const stored = this.#stored.feature(step);
    if (!after || !stored) return after ?? null;
    const properties = { ...stored.properties, ...draftValues(draft, 'value') };
    return { ...stored, geometry: draft.geometry ? after.geometry : stored.geometry, properties };
  }

  #redo(edit: EditEntry, steps: readonly EditStep[], ties: readonly string[]): void {
    const { board, ask } = this.#bench;
    ask(steps.map(({ layer, id }) => ({ layer, ids: [id] })));
    const outcome = redoEdit(this.#bench, edit, steps);
    const changes = isRefusal(outcome) ? [] : outcome.changes;
    board.apply(changes);
    const features = [...steps, ...changes].map(({ layer, id }) => [featureKey(layer, id), { layer, id }] as const);
    const group = this.#joined([...ties, ...features.map(([key]) => key)]);
    group.attempts.push({ edit, outcome, steps });
    for (const [key, ref] of features) {
      group.features.set(key, ref);
      this.#groupOf.set(key, group);
      const was = steps.find(({ layer, id }) => featureKey(layer, id) === key)?.after?.geometry ?? null;
      const is = board.feature(ref)?.geometry ?? null;
      const boxes = isSameShape(was, is) ? [] : [was, is].flatMap((shape) => (shape && [bounds(shape)]) ?? []);
      for (const box of boxes) if (box) this.#upset.push({ place: { layer: ref.layer, box }, key });
    }
  }

  #joined(keys: readonly string[]): Group {
    const fresh: Group = { attempts: [], features: new Map() };
    const [group = fresh, ...others] = new Set(keys.flatMap((key) => this.#groupOf.get(key) ?? []));
    for (const other of others) {
      this.#groups.delete(other);
      group.attempts.push(...other.attempts);
      for (const [key, ref] of other.features) {
        group.features.set(key, ref);
        this.#groupOf.set(key, group);
      }
    }
    this.#groups.add(group);
    return group;
  }

  /** Whether someone has saved anything to the feature that the step did not see. */
  #isOutdated = (step: EditStep): boolean => {
    const { session } = this.#bench;
    const { draft } = step;
    if (draft.version === null) return false;
    const stored = this.#stored.feature(step);
    const base = baseOf(session, draft);
    const shape = draft.geometry?.base && session.fold.index.geometry(draft, draft.geometry.base);
    return (
      !stored || (base !== undefined && !isSame(shape === undefined ? base : { ...base, geometry: shape }, stored))
    );
  };

  #judge({ attempts, features }: Group): StaleEdits | undefined {
    const { session, board } = this.#bench;
    const order = session.edits();
    attempts.sort((a, b) => order.indexOf(a.edit) - order.indexOf(b.edit));
    const outcomes = Array.from(features.values(), (ref) => ({ ...ref, feature: board.feature(ref) }));
    const differs = ({ layer, id, feature }: Outcome): boolean => {
      const saved = asSaved(session, session.fold.draftOf({ layer, id }), this.#stored.feature({ layer, id }));
      return saved === null || !isSame(saved, feature);
    };
    const isStale =
      outcomes.some(differs) || attempts.some(({ edit, steps }) => movesGround(edit) && steps.some(this.#isOutdated));
    if (!isStale) return undefined;
    const refusals = attempts.flatMap(({ outcome }) => (isRefusal(outcome) ? outcome : []));
    const isUpset = ({ edit, outcome, steps }: Group['attempts'][number]): boolean =>
      isRefusal(outcome) ||
      (movesGround(edit) && steps.some(this.#isOutdated)) ||
      outcome.changes.length !== steps.length ||
      outcome.changes.some((change) => change.op === 'insert');
    const culprit = (attempts.find(isUpset) ?? attempts[0]).edit;
    return { attempts, culprit, outcomes, ...(refusals.length === attempts.length && { refusal: refusals[0] }) };
  }
}

export function planRebase(bench: Bench, stored: Loaded, suspects: ReadonlySet<EditEntry>): Plan {
  return new Planner(bench, stored).plan(suspects);
}
