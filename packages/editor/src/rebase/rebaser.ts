import { type EditEntry, type EditSession, newestCommitIn } from '@metes/buffer';
import { Board } from '@metes/edits/board';
import type { Loaded, Need } from '@metes/edits/reader';
import type { Descent } from '@metes/edits/rebase/successors';
import { boxesIntersect } from '@metes/geometry';
import { type Change, type FeatureId, featureKey, groupBy, isDraftId } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';
import { batch } from '@preact/signals-core';
import type { Stores } from '../editor.ts';
import { CommitPlaces } from './commit-places.ts';
import { type Plan, planRebase, type StaleEdits } from './plan.ts';
import { placesOf } from './steps.ts';

type OwnStores = Stores<'host' | 'project' | 'features' | 'reader' | 'edits'>;

/** How the session's edits stand to the saved features. */
export interface Survey {
  readonly session: EditSession;
  /** The newest commit that it takes into account. */
  readonly head: number;
  readonly stale: readonly StaleEdits[];
}

/** Each round of loading brings the successors of the round before. */
const MOST_ROUNDS = 30;

/** New features need no loading, and each round gives some of them other ids. */
function ofStored(need: Need): Need {
  return 'ids' in need ? { layer: need.layer, ids: need.ids.filter((id) => !isDraftId(id)) } : need;
}

/** Finds the unsaved edits whose ground a commit has changed, and does them again. */
export class Rebaser {
  readonly #stores: OwnStores;
  readonly #commits: CommitPlaces;
  /** The commit up to which an edit is known to be unharmed. */
  readonly #cleared = new WeakMap<EditEntry, number>();

  constructor(stores: OwnStores) {
    this.#stores = stores;
    this.#commits = new CommitPlaces(stores.host);
  }

  /** Loads what it needs. The result is true of the stores at the moment when it resolves. */
  async survey(): Promise<Survey> {
    const { host, project, reader } = this.#stores;
    const loaded = new Set<string>();
    let children = new Map<string, readonly FeatureId[]>();
    let head = -1;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (head !== host.head()) children = new Map();
      head = host.head();
      const session = project.session.peek();
      const oldest = session.edits().reduce((least, edit) => Math.min(least, this.#seenBy(edit)), head);
      if (!this.#commits.has(oldest, head)) {
        await this.#commits.load(oldest, head);
        continue;
      }
      const suspects = new Set(session.edits().filter((edit) => this.#isSuspect(session, edit, head)));
      if (suspects.size === 0) return { session, head, stale: [] };

      const needs = new Map<string, Need>();
      const unknown = new Map<string, { layer: string; id: FeatureId }>();
      const since = [...suspects].reduce((least, edit) => Math.min(least, edit.head ?? newestCommitIn(edit)), head);
      const plan = this.#plan(session, suspects, since, {
        ask: (wanted) => {
          for (const need of wanted.map(ofStored))
            if (!loaded.has(JSON.stringify(need))) needs.set(JSON.stringify(need), need);
        },
        childrenOf: (layer, id) => {
          if (!isDraftId(id) && !children.has(featureKey(layer, id))) unknown.set(featureKey(layer, id), { layer, id });
          return children.get(featureKey(layer, id)) ?? [];
        },
      });
      if (needs.size + unknown.size === 0) {
        for (const edit of plan.unharmed) this.#cleared.set(edit, head);
        return { session, head, stale: plan.stale };
      }
      const wanted = [...needs.values()];
      const named = groupBy(wanted, ({ layer }) => layer);
      await Promise.all(
        Array.from(named, ([layer, own]) =>
          host.ensureFeatures(
            layer,
            own.flatMap((need) => ('ids' in need ? need.ids : [])),
          ),
        ),
      );
      // One by one, as the reader would load all that lies between them.
      for (const need of wanted) await reader.load([need]);
      for (const key of needs.keys()) loaded.add(key);
      for (const [key, { layer, id }] of unknown) {
        const found = await host.readChildren(layer, id);
        children.set(
          key,
          found.flatMap((child) => (child.commit > since ? child.id : [])),
        );
      }
    }
    throw new Error('The features around your edits keep changing. Try again in a moment.');
  }

  /** Call it at once after `survey`. The old edits are set aside, and so stay those that could not be done again. */
  redo({ session }: Survey, chosen: readonly StaleEdits[]): Refusal[] {
    const { features } = this.#stores;
    const order = session.edits();
    const attempts = chosen
      .flatMap((each) => each.attempts)
      .sort((a, b) => order.indexOf(a.edit) - order.indexOf(b.edit));
    // What an earlier edit of the session gave a feature is no teammate's value, and so no conflict.
    const sighted = (change: Change): Change => {
      if (change.op === 'insert' || !change.seen) return change;
      const draft = session.fold.draftOf(change);
      const seen = Object.entries(change.seen).filter(([name]) => draft?.version !== null && !draft?.fields.has(name));
      return { ...change, seen: Object.fromEntries(seen) };
    };
    return batch(() => {
      const failed = attempts.filter(({ outcome }) => isRefusal(outcome));
      const idsOf = (some: typeof attempts): string[] => some.map(({ edit }) => edit.id);
      session.putAside(idsOf(attempts.filter((each) => !failed.includes(each))), 'rebased');
      session.putAside(idsOf(failed), 'yielded');
      return attempts.flatMap(({ edit, outcome }) => {
        if (isRefusal(outcome)) return [];
        const again = { label: outcome.label, changes: outcome.changes.map(sighted) };
        const memo = { ...outcome.memo, redoes: edit.id };
        const recorded = session.record(again, ({ layer, id }) => features.of(layer).stored(id), memo);
        return isRefusal(recorded) ? recorded : [];
      });
    });
  }

  #seenBy(edit: EditEntry): number {
    return this.#cleared.get(edit) ?? edit.head ?? newestCommitIn(edit);
  }

  #isSuspect(session: EditSession, edit: EditEntry, head: number): boolean {
    const later = this.#commits.after(this.#seenBy(edit));
    if (later.length === 0) return false;
    const places = placesOf(session, edit);
    const isMet = later.some(({ layer, box }) =>
      places.some((place) => (layer ?? place.layer) === place.layer && (!box || boxesIntersect(box, place.box))),
    );
    if (!isMet && places.length > 0) this.#cleared.set(edit, head);
    return isMet;
  }

  #plan(
    session: EditSession,
    suspects: ReadonlySet<EditEntry>,
    since: number,
    {
      ask,
      childrenOf,
    }: { ask(needs: readonly Need[]): void; childrenOf(layer: string, id: FeatureId): readonly FeatureId[] },
  ): Plan {
    const { features, edits } = this.#stores;
    const stored: Loaded = {
      feature: ({ layer, id }) => features.of(layer).stored(id),
      featuresIn: (layer, box) => features.of(layer.id).storedInLayerBox(box),
    };
    const board = new Board(stored);
    const descent: Descent = {
      descendantsOf(layer, id) {
        const reached = new Set(childrenOf(layer.id, id));
        for (const each of reached) for (const child of childrenOf(layer.id, each)) reached.add(child);
        return reached;
      },
      isNewer: (layer, feature) =>
        (feature.version ?? Infinity) > since || feature !== stored.feature({ layer: layer.id, id: feature.id }),
    };
    return planRebase({ session, facts: edits.facts(), board, descent, ask }, stored, suspects);
  }
}
